import type { Posterior } from '../inference/posterior';
import type { Run } from '../inference/run';
import { categoricalViews } from './categorical';
import { profileViews } from './profiles';
import { sequenceViews } from './sequences';
import { seriesViews } from './series';
import { sharedViews } from './shared';
import type { ClusterDescription, Comparison, Listing, Options, View, ViewContext } from './view';

const SETS = [sequenceViews, categoricalViews, seriesViews, profileViews, sharedViews];

export const VIEWS: View[] = SETS.flatMap((set) => set.views).sort((a, b) => a.rank - b.rank);
export const LISTINGS: Listing[] = SETS.flatMap((set) => set.listings ?? []);
export const COMPARISONS: Comparison[] = SETS.flatMap((set) => set.comparisons ?? []);

/** The views of a fit, or the live ones while it runs. Those that need absent data are among them. */
export function viewsOf(context: ViewContext): View[] {
  return VIEWS.filter((view) => (context.fit.assessment || view.live) && view.applies(context));
}

/** The chosen options over the initial values of the view's controls. */
export function optionsOf(view: View, context: ViewContext, chosen: Options = {}): Options {
  const initial = (view.controls?.(context) ?? []).map(({ key, initial }) => [key, initial]);
  return { ...Object.fromEntries(initial), ...chosen };
}

export function describeClusters(run: Run, posterior: Posterior): ClusterDescription[][] | null {
  for (const set of SETS) {
    const descriptions = set.describeClusters?.(run, posterior);
    if (descriptions) return descriptions;
  }
  return null;
}
