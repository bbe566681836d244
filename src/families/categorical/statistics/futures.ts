import { range, sum } from 'd3-array';
import type { Label, Labels } from '../../../figures';
import { asShares, type Estimate } from '../../../math/estimate';
import type { Options } from '../../../views/controls';
import type { ViewContext } from '../../../views/view';
import { presentStates, steadyState, stepForward } from './long-run';
import {
  basisOf,
  chainDraws,
  chosenStratum,
  DRAWS,
  estimatesOf,
  type Basis,
  type CategoricalModel,
} from './matrix-draws';

/** One cluster's distributions over states. */
interface Future {
  /** Horizons × states. */
  expected: Estimate[][];
  /** Horizons × states; null where too few members are seen. */
  observed: (number[] | null)[];
  steady: Estimate[];
  /** Over all periods. */
  overall: number[];
}

export interface Futures extends Basis {
  horizons: number[];
  /** Null for a cluster without members. */
  clusters: (Future | null)[];
}

const HORIZONS = [0, 1, 2, 3, 5, 10, 20, 50, 100, 200, 500];
/** Longer series are followed as far as they are seen. */
const LEAST_HORIZON = 50;
const FEWEST_UNITS = 5;
/** Multiplications to spend, roughly, which sets how many draws a large chain gets. */
const WORK = 5e8;
const FEWEST_DRAWS = 40;

/**
 * For each cluster, its members' first rows and their states so many periods later. A series counts from its first
 * move in the stratum, for as long as it stays there.
 */
function observe(
  context: ViewContext<CategoricalModel>,
  stratum: number,
): { start: Float64Array; later: Float64Array[] }[] {
  const { units, offsets, values, weights } = context.panel;
  const { observed, layout, clusters } = context.model;
  const [probabilities] = context.fit.probabilities;
  const rows = layout.states ** layout.order;
  const seen = range(clusters).map(() => ({ start: new Float64Array(rows), later: [] as Float64Array[] }));
  for (let unit = 0; unit < units; unit++) {
    let first = -1;
    const begin = (at: number): void => {
      if (first < 0 && observed.stratumInto(at) === stratum) first = at;
    };
    observed.walk(unit, { move: begin, gap: begin });
    if (first < 0) continue;
    let end = first;
    while (end < offsets[unit + 1] && observed.stratumInto(end) === stratum) end++;
    seen.forEach(({ start, later }, k) => {
      const weight = (weights?.[unit] ?? 1) * probabilities[unit * clusters + k];
      start[observed.rowInto(first) % rows] += weight;
      for (let at = first - 1; at < end; at++) {
        later[at - first + 1] ??= new Float64Array(layout.states);
        const counts = later[at - first + 1];
        if (values[at] >= 0) counts[values[at]] += weight;
      }
    });
  }
  return seen;
}

function project(start: Float64Array, chain: Float64Array, horizons: number[], states: number): number[][] {
  let distribution = start;
  let now = 0;
  return horizons.map((horizon) => {
    for (; now < horizon; now++) distribution = stepForward(distribution, chain);
    return presentStates(distribution, states);
  });
}

/** Frühwirth-Schnatter & Pamminger (2009, Figure 4). */
function futuresIn(context: ViewContext<CategoricalModel>, stratum: number): Futures {
  const { states, order } = context.model.layout;
  const seen = observe(context, stratum);
  const longest = Math.max(LEAST_HORIZON, seen[0].later.length);
  const horizons = HORIZONS.filter((t) => t <= longest);
  const affordable = Math.round(
    WORK / seen.length / (states ** (3 * order) + 20 * longest * states ** (order + 1)),
  );
  const chains = chainDraws(context, stratum, Math.max(FEWEST_DRAWS, Math.min(DRAWS, affordable)));

  const clusters = seen.map(({ start: counts, later }, k) => {
    const members = sum(counts);
    if (members === 0) return null;
    const start = counts.map((count) => count / members);
    const paths = chains[k].map((chain) => project(start, chain, horizons, states));
    const isSeen = (t: number): boolean =>
      t < later.length && sum(later[t]) >= Math.min(FEWEST_UNITS, members / 2);
    return {
      expected: horizons.map((_, h) => estimatesOf(paths.map((path) => path[h]))),
      observed: horizons.map((t) => (isSeen(t) ? asShares(later[t]) : null)),
      steady: estimatesOf(chains[k].map((chain) => presentStates(steadyState(start, chain), states))),
      overall: asShares(range(states).map((state) => sum(later, (period) => period[state]))),
    };
  });
  return { ...basisOf(context, stratum), horizons, clusters };
}

export function futuresOf(context: ViewContext<CategoricalModel>, options: Options): Futures {
  const stratum = chosenStratum(context, options);
  return context.posterior.remember(`futures ${stratum}`, () => futuresIn(context, stratum));
}

export function withMembers({ clusters }: Futures, labels: Labels): { cluster: Label; future: Future }[] {
  return labels.clusters.flatMap((cluster) => {
    const future = clusters[cluster.index];
    return future ? [{ cluster, future }] : [];
  });
}
