import type { ModelFit } from '../analysis/result';
import { optionsOf, viewsOf } from './registry';
import type { ViewContext } from './view';

/** The first misfit that a fit's predictive checks find. None where no check can be made. */
export async function modelFitOf(context: ViewContext): Promise<ModelFit | undefined> {
  const verdict = context.fit.assessment?.verdict;
  const checks = viewsOf(context).filter(({ misfit }) => misfit);
  if (!context.run.dataset || !verdict || verdict.level === 'bad' || checks.length === 0) return undefined;
  for (const view of checks) {
    const misfit = view.misfit!(await view.compute(context, optionsOf(view, context)), context);
    if (misfit) return { fits: false, ...misfit };
  }
  return {
    fits: true,
    message: 'Panels simulated from the model look like the data, in all that was checked.',
  };
}
