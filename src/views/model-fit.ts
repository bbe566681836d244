import type { ModelFit, Verdict } from '../analysis/result';
import { optionsOf, viewsOf } from './registry';
import type { ViewContext } from './view';

const SOUND_BUT_MISSES = 'The estimates can be trusted, but the model misses part of the data.';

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

export function withModelFit<Text>(verdict: Verdict<Text>, modelFit: ModelFit | undefined): Verdict<Text> {
  if (!modelFit) return verdict;
  const headline = verdict.level === 'good' && !modelFit.fits ? SOUND_BUT_MISSES : verdict.headline;
  return { ...verdict, headline, modelFit };
}
