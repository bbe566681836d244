import { rangeOf, type Range } from '../layout/scale';
import type { Style } from '../style';
import type { BarsMark, Numbers } from './marks';

/** Plain data, for a view's `compute` to return in place of the values. */
export interface Histogram {
  edges: number[];
  /** The share of the values in each bin. */
  shares: number[];
}

/** Bins of equal width. Whole numbers in a narrow range get a bin each. Values outside a given range count in no bin. */
export function histogramOf(values: Numbers, bins = 30, range?: Range): Histogram {
  const finite = Array.from(values).filter(Number.isFinite);
  let [low, high] = range ?? (finite.length > 0 ? rangeOf([finite]) : [0, 1]);
  if (!range && high - low < 2 * bins && finite.every(Number.isInteger))
    [low, high, bins] = [low - 0.5, high + 0.5, high - low + 1];
  else if (low === high) [low, high, bins] = [low - Math.abs(low) * 0.01, high + Math.abs(low) * 0.01, 1];
  const shares = new Array<number>(bins).fill(0);
  for (const value of finite)
    if (value >= low && value <= high)
      shares[Math.min(bins - 1, Math.floor(((value - low) / (high - low)) * bins))] += 1 / finite.length;
  return { edges: Array.from({ length: bins + 1 }, (_, i) => low + ((high - low) * i) / bins), shares };
}

export function histogramMark({ edges, shares }: Histogram, style: Style = {}): BarsMark {
  return { kind: 'bars', edges, y: shares, ...style };
}
