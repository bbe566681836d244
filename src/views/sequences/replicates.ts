import { range, sum } from 'd3-array';
import type { StatePanel } from '../../data/panel';
import { selectUnits } from '../../data/select-units';
import type { Fit } from '../../inference/fit';
import { estimateOf, type Estimate } from '../../math/estimate';
import { Random } from '../../math/random';
import { buildMixture } from '../../models/mixture';
import type { ViewContext } from '../view';
import { forEachSpell, panelOf } from './panel';
import { periodsSeen, sharesOverTime } from './state-shares';

/** A statistic of the data, beside its spread over panels simulated from the fit. */
export interface Check {
  observed: number;
  simulated: Estimate;
}

export interface Checks {
  replicates: number;
  /** Set where only so many units, drawn at random, were used. */
  sampled?: number;
  periods: number[];
  /** States × `periods`. */
  shares: Check[][];
  spells: (Check & { label: string })[];
  changes: (Check & { label: string })[];
}

const REPLICATES = 100;
const MOST_VALUES = 100_000;
const STREAM = 401;
const known = new WeakMap<Fit, Checks>();

/** The lower ends of bins of whole numbers that widen as they go, and the end of the last. */
function wideningBins(least: number, most: number): number[] {
  const edges = [least];
  for (let edge = least; edge <= most;)
    edges.push((edge = Math.min(most + 1, Math.max(edge + 1, Math.round(edge * 1.45)))));
  return edges;
}

/** How the spells' lengths and the units' numbers of changes are spread over 0, 1, … `longest`. */
function spellCounts(
  { units, offsets, values, weights }: StatePanel,
  longest: number,
): Record<'spells' | 'changes', Float64Array> {
  const [spells, changes] = [new Float64Array(longest + 1), new Float64Array(longest + 1)];
  for (let unit = 0; unit < units; unit++) {
    const weight = weights ? weights[unit] : 1;
    let count = 0;
    forEachSpell(values, offsets[unit], offsets[unit + 1], (_, from, length) => {
      spells[length] += weight;
      if (from > offsets[unit] && values[from - 1] >= 0) count++;
    });
    changes[count] += weight;
  }
  return { spells, changes };
}

/** `counts` holds the data's first, then each replicate's. */
function binnedChecks(counts: Float64Array[], least: number): (Check & { label: string })[] {
  const most = Math.max(least, ...counts.map((count) => count.findLastIndex((n) => n > 0)));
  const edges = wideningBins(least, most);
  return edges.slice(1).map((end, bin) => {
    const [observed, ...simulated] = counts.map((count) => sum(count.subarray(edges[bin], end)) / sum(count));
    const label = end - edges[bin] > 1 ? `${edges[bin]}–${end - 1}` : String(edges[bin]);
    return { label, observed, simulated: estimateOf(simulated) };
  });
}

function simulateChecks(context: ViewContext): Checks {
  const { run, fit, posterior } = context;
  const whole = panelOf(context);
  const random = Random.from(run.analysis.sampler.seed, STREAM);
  const sampled =
    whole.values.length > MOST_VALUES
      ? Math.ceil((whole.units * MOST_VALUES) / whole.values.length)
      : undefined;
  const panel = sampled
    ? selectUnits(whole, random.permutation(whole.units).slice(0, sampled).sort())
    : whole;
  const mixture = sampled
    ? buildMixture({ panel, analysis: run.analysis, clusters: fit.clusters })
    : posterior.mixture;

  const measure = (one: StatePanel) => ({
    ...spellCounts(one, panel.periods.length),
    shares: sharesOverTime(one)[0],
  });
  const observed = measure(panel);
  const simulated = posterior
    .states(REPLICATES)
    .map((state) => measure(mixture.simulate(state, random).panel as StatePanel));
  const periods = periodsSeen([observed.shares]);
  return {
    replicates: simulated.length,
    sampled,
    periods,
    shares: range(panel.states.length).map((state) =>
      periods.map((period) => ({
        observed: observed.shares[period].shares[state],
        simulated: estimateOf(simulated.map(({ shares }) => shares[period].shares[state])),
      })),
    ),
    spells: binnedChecks(
      [observed, ...simulated].map(({ spells }) => spells),
      1,
    ),
    changes: binnedChecks(
      [observed, ...simulated].map(({ changes }) => changes),
      0,
    ),
  };
}

/** Posterior predictive checks. The views that show them share one simulation. */
export function checksOf(context: ViewContext): Checks {
  if (!known.has(context.fit)) known.set(context.fit, simulateChecks(context));
  return known.get(context.fit)!;
}
