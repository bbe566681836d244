import { estimateOf, type Estimate } from './estimate';

const MASS = 0.95;

/** As `estimateOf`, but the interval is the shortest that holds 95% of the draws. */
export function shortestEstimateOf(draws: ArrayLike<number>): Estimate {
  const sorted = Float64Array.from(draws).sort();
  const reach = Math.ceil(MASS * sorted.length) - 1;
  let best = 0;
  for (let from = 1; from + reach < sorted.length; from++)
    if (sorted[from + reach] - sorted[from] < sorted[best + reach] - sorted[best]) best = from;
  return { ...estimateOf(sorted), q025: sorted[best], q975: sorted[best + reach] };
}
