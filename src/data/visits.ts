import { bisectRight, range } from 'd3-array';
import { evenlySpaced, quantileOfSorted } from '../math/estimate';
import type { CurvePanel } from './panel';

const SAMPLE = 50_000;

/** One unit's values, which lie as the panel's times do, without those that are missing. */
export function courseOf(
  { offsets, times }: CurvePanel,
  values: Float64Array,
  unit: number,
): { times: number[]; values: number[] } {
  const visits = range(offsets[unit], offsets[unit + 1]).filter((visit) => !Number.isNaN(values[visit]));
  return { times: visits.map((visit) => times[visit]), values: visits.map((visit) => values[visit]) };
}

/** Stretches of time over which values can be averaged. */
export interface Stretches {
  /** The mean time of each. */
  times: number[];
  ofVisit: Int32Array;
  /** Each is one time that units share. */
  areExact: boolean;
}

/** One for each time, where there are at most `mostExact`; otherwise `count` with equally many visits. */
export function stretchesOf({ times }: CurvePanel, mostExact: number, count: number): Stretches {
  const distinct = new Set<number>();
  for (let visit = 0; visit < times.length && distinct.size <= mostExact; visit++) distinct.add(times[visit]);
  const areExact = distinct.size <= mostExact;
  const sorted = Float64Array.from(evenlySpaced(times.length, SAMPLE), (visit) => times[visit]).sort();
  const cuts = Array.from({ length: count }, (_, j) => quantileOfSorted(sorted, j / count));
  const starts = [...(areExact ? distinct : new Set(cuts))].sort((a, b) => a - b);
  const ofVisit = new Int32Array(times.length).map((_, visit) =>
    Math.max(0, bisectRight(starts, times[visit]) - 1),
  );
  if (areExact) return { times: starts, ofVisit, areExact };
  const sums = starts.map(() => 0);
  const sizes = starts.map(() => 0);
  ofVisit.forEach((stretch, visit) => {
    sums[stretch] += times[visit];
    sizes[stretch]++;
  });
  return { times: sums.map((sum, j) => (sizes[j] > 0 ? sum / sizes[j] : starts[j])), ofVisit, areExact };
}
