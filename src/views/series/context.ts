import type { SeriesPanel } from '../../data/panel';
import type { Labels } from '../../figures';
import type { Series } from '../../figures/series/lines';
import type { Posterior } from '../../inference/posterior';
import { estimateOf, type Estimate } from '../../math/estimate';
import { shortestEstimateOf } from '../../math/shortest-interval';
import { SeriesModel } from '../../models/series/series-model';
import type { Term } from '../../models/series/terms';
import type { Control, Options, ViewContext } from '../view';

type Fitted = { posterior: Posterior };

export const isSeries = ({ posterior }: Fitted): boolean => posterior.mixture.model instanceof SeriesModel;

export const modelOf = ({ posterior }: Fitted): SeriesModel => posterior.mixture.model as SeriesModel;

export const isSwitching = (context: ViewContext): boolean => context.run.analysis.model === 'switching';

/** A term as figures and tables name it. */
export function termLabel(term: Term): string {
  if (term.kind === 'intercept') return 'Intercept';
  if (term.kind !== 'column') return `Lag ${term.lag}`;
  return term.lag === 0 ? term.column : `${term.column}, lag ${term.lag}`;
}

/** The name of a cluster that counts from 0, also where it is not shown. */
export function clusterName(labels: Labels, cluster: number): string {
  return labels.clusters.find(({ index }) => index === cluster)?.name ?? `Cluster ${cluster + 1}`;
}

/** A unit's series up to its last value. */
export function seriesOf({ values, offsets, starts }: SeriesPanel, unit: number): Series {
  const own = Array.from(values.subarray(offsets[unit], offsets[unit + 1]));
  return { start: starts[unit], values: own.slice(0, own.findLastIndex(Number.isFinite) + 1) };
}

export const INTERVAL_CONTROL: Control = {
  kind: 'choice',
  key: 'interval',
  label: '95% intervals',
  initial: 'equal-tailed',
  options: [
    { value: 'equal-tailed', label: 'Equal-tailed' },
    { value: 'shortest', label: 'Shortest' },
  ],
};

/** How `INTERVAL_CONTROL` has draws summed up, and the words for it. */
export function chosenIntervals({ interval }: Options): {
  summarise(draws: ArrayLike<number>): Estimate;
  words: string;
} {
  return interval === 'shortest'
    ? { summarise: shortestEstimateOf, words: 'the shortest 95% intervals' }
    : { summarise: estimateOf, words: 'equal-tailed 95% intervals' };
}
