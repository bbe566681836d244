import { mean, min, quantile, range, sum } from 'd3-array';
import { evenlySpaced } from '../../../../math/estimate';
import type { Points } from '../../../../math/k-means';
import { hasErrorVariance } from '../../outcomes';
import { lineOf } from '../../statistics/closest-line';
import type { Outcome } from '../outcome';
import { rootOfSpread, type Spread } from '../own-spread';
import { SKETCH } from '../sketch';
import type { Rival } from './rival';

const TIMES = 50;
const STEPS = 20;
/** Two clusters lie apart where the density between them falls below this share of that at the thinner one. */
const VALLEY = 0.38;
/** In this share of the draws. */
const SURE = 0.8;
/** In standard errors of the counts, for a valley that is seen in the units themselves. */
const CLEAR = 2;
/** A single unit's counts or grades hardly show its bend. Curves are apart where their bends differ by this much in the link. */
const UNLIKE_BENDS = 0.75;

/** Clusters × clusters: how low the density of levels and slopes falls on the way from one to the other, in logs. */
function depthsIn(
  { mixture }: Rival,
  state: Float64Array,
  times: Float64Array,
  isPooled: boolean,
): number[][] {
  const sizes = mixture.clusterPrior(state).logProbabilities.map(Math.exp);
  const { outcomes } = mixture.model;
  const centres = range(mixture.columns).map((k) =>
    outcomes.flatMap((outcome) => [...lineOf(outcome, state, k, times)]),
  );
  const spreadOf = (outcome: Outcome, k: number): Spread => {
    const part = (key: keyof Spread): number =>
      sum(sizes, (size, other) => size * outcome.spreadOf(state, other)[key]);
    return isPooled
      ? { first: part('first'), between: part('between'), second: part('second') }
      : outcome.spreadOf(state, k);
  };
  const roots = centres.map((_, k) => outcomes.map((outcome) => rootOfSpread(spreadOf(outcome, k))));
  const logDensityIn = (k: number, point: number[]): number =>
    sum(roots[k], ({ first, between, second }, j) => {
      const level = (point[2 * j] - centres[k][2 * j]) / first;
      const slope = (point[2 * j + 1] - centres[k][2 * j + 1] - between * level) / second;
      return -(level ** 2 + slope ** 2) / 2 - Math.log(first * second);
    });
  const densityAt = (point: number[]): number =>
    sum(sizes, (size, k) => size * Math.exp(logDensityIn(k, point)));
  return centres.map((from) =>
    centres.map((to) => {
      const way = range(STEPS + 1).map((step) =>
        densityAt(from.map((value, j) => value + ((to[j] - value) * step) / STEPS)),
      );
      return Math.log(min(way)! / Math.min(way[0], way[STEPS]));
    }),
  );
}

/** Whether few of two clusters' members bend halfway between them. No unit has a bend of its own in the model. */
function bendApart(
  { count, dimension, values }: Points,
  clusterOf: Uint8Array,
  a: number,
  b: number,
): boolean {
  return range(SKETCH.bend, dimension, SKETCH.size).some((j) => {
    const bendsOf = (k: number): number[] =>
      range(count).flatMap((unit) => (clusterOf[unit] === k ? values[unit * dimension + j] : []));
    const sides = [bendsOf(a), bendsOf(b)];
    const [from = 0, to = 0] = sides.map((bends) => mean(bends));
    const near = (share: number): number =>
      sum(sides.flat(), (bend) => Number(Math.abs((bend - from) / (to - from) - share) < 0.25));
    const thinner = Math.min(near(0), near(1));
    const between = near(0.5);
    return between < VALLEY * thinner && thinner - between > CLEAR * Math.sqrt(thinner + between);
  });
}

/** The same from the clusters' curves, for outcomes that are counts or scales. */
function curvesBendApart({ mixture, states }: Rival, times: Float64Array, a: number, b: number): boolean {
  const coarse = mixture.model.outcomes.filter(({ spec }) => !hasErrorVariance(spec.distribution));
  return coarse.some((outcome) => {
    const rows = Array.from(evenlySpaced(times.length, TIMES), (visit) => outcome.basis.rowAt(times[visit]));
    const bendsOf = (k: number): number[] => {
      const lines = states.map((state) => lineOf(outcome, state, k, times).map((part) => -part));
      return rows.map((row) => mean(states, (state, draw) => outcome.predictor(state, k, row, lines[draw]))!);
    };
    const first = bendsOf(a);
    return mean(bendsOf(b), (bend, point) => (bend - first[point]) ** 2)! > UNLIKE_BENDS ** 2;
  });
}

/** For each of the rival's clusters, the first that it is joined to by a way without a valley. */
export function hillsOf(rival: Rival, clusterOf: Uint8Array, fewest: number): number[] {
  const { mixture, states } = rival;
  const times = mixture.panel.times.toSorted();
  // Narrow clusters can leave valleys in a flat spread, and one pooled spread can leave them in a long tail.
  const depths = [false, true].map((isPooled) =>
    states.map((state) => depthsIn(rival, state, times, isPooled)),
  );
  const sketch = mixture.model.sketch();
  const { sizes } = mixture.allocationOf(clusterOf);
  // A cluster with hardly a member wanders, and must not bridge a valley.
  const filled = range(mixture.columns).filter((k) => sizes[k] >= fewest);
  let hills = range(mixture.columns);
  for (const a of filled)
    for (const b of filled.filter((k) => k > a)) {
      const hasValley = depths.every(
        (draws) => quantile(draws, SURE, (depth) => depth[a][b])! < Math.log(VALLEY),
      );
      if (hasValley || bendApart(sketch, clusterOf, a, b) || curvesBendApart(rival, times, a, b)) continue;
      const joined = [hills[a], hills[b]];
      hills = hills.map((hill) => (joined.includes(hill) ? Math.min(...joined) : hill));
    }
  return hills;
}
