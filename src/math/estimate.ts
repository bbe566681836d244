import { sum } from 'd3-array';

/** A posterior in four numbers: mean, standard deviation and the ends of a 95% interval. */
export interface Estimate {
  mean: number;
  sd: number;
  q025: number;
  q975: number;
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** With n − 1 in the denominator; 0 for a single value. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return sum / Math.max(1, values.length - 1);
}

/** Interpolates as R's default (type 7) does. */
export function quantileOfSorted(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability;
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  return below === above ? below : below + (position % 1) * (above - below);
}

export function estimateOf(draws: ArrayLike<number>): Estimate {
  const sorted = Float64Array.from(draws).sort();
  return {
    mean: mean(sorted),
    sd: Math.sqrt(variance(sorted)),
    q025: quantileOfSorted(sorted, 0.025),
    q975: quantileOfSorted(sorted, 0.975),
  };
}

/** At most `most` evenly spaced indices below `count`. */
export function evenlySpaced(count: number, most: number): Int32Array {
  const taken = Math.min(count, most);
  return new Int32Array(taken).map((_, i) => Math.floor(((i + 0.5) * count) / taken));
}

/** Several quantiles of values in any order. */
export function quantilesOf(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return probabilities.map((probability) => quantileOfSorted(sorted, probability));
}

/** Each count's share of their total. */
export function asShares(counts: ArrayLike<number>): number[] {
  const total = sum(Array.from(counts));
  return Array.from(counts, (count) => count / total);
}

/** A variable's overall mean and standard deviation. */
export interface VariableScale {
  mean: number;
  sd: number;
}
