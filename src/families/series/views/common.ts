import type { SeriesPanel } from '../../../data/panel';
import type { Series } from '../../../figures/series/lines';
import { estimateOf, type Estimate } from '../../../math/estimate';
import { shortestEstimateOf } from '../../../math/shortest-interval';
import { choice, type Options } from '../../../views/controls';

/** A unit's series up to its last value. */
export function seriesOf({ values, offsets, starts }: SeriesPanel, unit: number): Series {
  const own = Array.from(values.subarray(offsets[unit], offsets[unit + 1]));
  return { start: starts[unit], values: own.slice(0, own.findLastIndex(Number.isFinite) + 1) };
}

export const INTERVAL_CONTROL = choice('interval', '95% intervals', {
  'equal-tailed': 'Equal-tailed',
  shortest: 'Shortest',
});

/** How `INTERVAL_CONTROL` has draws summed up, and the words for it. */
export function chosenIntervals({ interval }: Options): {
  summarise(draws: ArrayLike<number>): Estimate;
  words: string;
} {
  return interval === 'shortest'
    ? { summarise: shortestEstimateOf, words: 'the shortest 95% intervals' }
    : { summarise: estimateOf, words: 'equal-tailed 95% intervals' };
}
