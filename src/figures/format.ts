import { format } from 'd3-format';
import type { Estimate } from '../math/estimate';

export type Formatter = (value: number) => string;

export const formatCount: Formatter = format(',.0f');

/** Three significant digits, or all that stand before the point. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return format('.3~g')(value);
  return size >= 100 ? formatCount(value) : format('.3~r')(value);
}

export const formatProbability: Formatter = format('.3f');

/** ".85", for the inside of a balloon. */
export const formatShort: Formatter = (value) => format('.2f')(value).replace(/^(−?)0\./, '$1.');

export const formatPercent: Formatter = format('.1%');

export function formatEstimate({ mean, q025, q975 }: Omit<Estimate, 'sd'>, show = formatNumber): string {
  return `${show(mean)} (95% interval ${show(q025)} to ${show(q975)})`;
}
