// Vehtari, Gelman, Simpson, Carpenter & Bürkner (2021). Each statistic is NaN where it is undefined.
import { mean, variance } from '../../math/estimate';
import { autocovariance } from './autocovariance';

const BATCHES = 20;

/** Each chain as its two halves, so that a drift shows as disagreement. An odd middle draw is left out. */
export function halves(chains: Float64Array[]): Float64Array[] {
  return chains.flatMap((chain) => {
    const half = Math.floor(chain.length / 2);
    return [chain.subarray(0, half), chain.subarray(chain.length - half)];
  });
}

export function scaleReduction(chains: Float64Array[]): number {
  const length = chains[0].length;
  return Math.sqrt(variance(chains.map(mean)) / mean(chains.map(variance)) + (length - 1) / length);
}

/** Of the mean over all chains, cut off by Geyer's initial monotone sequence. */
export function effectiveSize(chains: Float64Array[]): number {
  const length = chains[0].length;
  const covarianceAt = autocovariance(chains);
  const within = (covarianceAt(0) * length) / (length - 1);
  const total = covarianceAt(0) + variance(chains.map(mean));
  if (length < 3 || !(total > 0)) return NaN;
  const correlationAt = (lag: number): number => 1 - (within - covarianceAt(lag)) / total;

  let lag = 0;
  let even = 1;
  let pair = 1 + correlationAt(1);
  let sum = 0;
  let leastPair = Infinity;
  while (lag < length - 5 && pair > 0) {
    leastPair = Math.min(leastPair, pair);
    sum += leastPair;
    lag += 2;
    even = correlationAt(lag);
    pair = even + correlationAt(lag + 1);
  }
  const count = length * chains.length;
  const time = 2 * Math.max(sum, lag === 0 ? 1 : 0) - 1 + (even > 0 || pair >= 0 ? even : 0);
  return count / Math.max(time, 1 / Math.log10(count));
}

/** The share of the variance that lies between the means of short batches: a cheap sign of slow mixing. */
export function sluggishness(chains: Float64Array[]): number {
  const length = Math.ceil(chains[0].length / BATCHES);
  const batches = chains.flatMap((chain) =>
    Array.from({ length: Math.floor(chain.length / length) }, (_, b) =>
      chain.subarray(b * length, (b + 1) * length),
    ),
  );
  const between = variance(batches.map(mean));
  return between / (between + mean(batches.map(variance))) || 0;
}
