import type { ParameterName, ParameterSummary } from '../../analysis/result';
import { mean, quantileOfSorted, variance } from '../../math/estimate';
import { effectiveSize, halves, scaleReduction } from './convergence';
import { pooled, Ranking } from './ranks';

export type DrawSummary = Omit<ParameterSummary, keyof ParameterName>;

const NOT_AVAILABLE = { rhat: null, essBulk: null, essTail: null, mcse: null };

/** Chains that each stand still at their own value have an infinite R-hat, which JSON cannot hold. */
const WORST_RHAT = 999;

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

function extreme(pick: (...values: number[]) => number, values: number[]): number | null {
  const defined = values.filter((value) => !Number.isNaN(value));
  return defined.length > 0 ? pick(...defined) : null;
}

function summaryOfSorted(sorted: Float64Array): DrawSummary {
  const [q025, q50, q975] = [0.025, 0.5, 0.975].map((probability) => quantileOfSorted(sorted, probability));
  const isConstant = sorted[0] === sorted[sorted.length - 1];
  const moments = isConstant
    ? { mean: sorted[0], sd: 0 }
    : { mean: mean(sorted), sd: Math.sqrt(variance(sorted)) };
  return { ...moments, q025, q50, q975, ...NOT_AVAILABLE };
}

/** Without the diagnostics, for live figures. */
export function summariseQuickly(chains: Float64Array[]): DrawSummary {
  return summaryOfSorted(pooled(chains).sort());
}

/** With rank-normalised split R-hat, bulk and tail ESS, and the Monte Carlo error of the mean. */
export function summariseDraws(chains: Float64Array[]): DrawSummary {
  if (chains[0].length < 4) return summariseQuickly(chains);
  const split = halves(chains);
  const ranking = Ranking.of(split);
  // Halves leave out an odd middle draw, which the summary counts.
  const sorted = chains[0].length % 2 === 0 ? ranking.sorted : pooled(chains).sort();
  const summary = summaryOfSorted(sorted);
  if (!(summary.sd > 0)) return summary;

  const scores = ranking.normalScores();
  const tails = [0.05, 0.95].map((share) =>
    effectiveSize(ranking.indicators(quantileOfSorted(sorted, share))),
  );
  const rhat = extreme(Math.max, [scores, ranking.folded(summary.q50).normalScores()].map(scaleReduction));
  return {
    ...summary,
    rhat: rhat && Math.min(rhat, WORST_RHAT),
    essBulk: orNull(effectiveSize(scores)),
    essTail: extreme(Math.min, tails),
    mcse: orNull(summary.sd / Math.sqrt(effectiveSize(split))),
  };
}
