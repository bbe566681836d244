import { bisectLeft, quantileSorted } from 'd3-array';
import type { Bins } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import { MISSING_STATE } from '../panel';
import { eachSlot, type Preparing } from './preparing';

export interface States {
  states: string[];
  ordered: boolean;
  values: Int16Array;
}

const ALL_PERIODS = '';

function quantileCuts(
  { frame, reader, coding, fitted }: Preparing,
  amounts: Float64Array,
  bins: Bins,
): number[][] {
  const { quantiles = 5, pooled, zero } = bins;
  const labels = pooled ? [ALL_PERIODS] : frame.periods;
  const groups = labels.map((): number[] => []);
  eachSlot(frame, (slot, period) => {
    const amount = amounts[slot];
    if (!Number.isNaN(amount) && !(zero && amount === 0)) groups[pooled ? 0 : period].push(amount);
  });
  const known = new Map(fitted?.cuts?.map(({ period, cuts }) => [period, cuts]));
  const all = groups.map((group, i) => {
    if (known.has(labels[i]) || group.length === 0) return known.get(labels[i]) ?? [];
    if (fitted)
      reader.note('Some periods were not in the data of the fit. Their quantiles come from the new cases.');
    const sorted = Float64Array.from(group).sort();
    return Array.from({ length: quantiles - 1 }, (_, k) =>
      quantileSorted(sorted as unknown as number[], (k + 1) / quantiles)!,
    );
  });
  coding.cuts = all.flatMap((cuts, i) => (cuts.length > 0 ? [{ period: labels[i], cuts }] : []));
  if (all.some((cuts) => new Set(cuts).size < cuts.length))
    reader.note(
      'So many amounts are equal that some quantiles coincide, and the states differ in size.',
      ...(zero || !amounts.includes(0)
        ? []
        : [{ label: 'Make zero a state of its own', change: { prepare: { bins: { zero: true } } } }]),
    );
  return all;
}

function nameIntervals(cuts: number[]): string[] {
  return [
    ...cuts.map((cut, k) => (k === 0 ? `up to ${cut}` : `${cuts[k - 1]} to ${cut}`)),
    `over ${cuts.at(-1)}`,
  ];
}

/** Quantiles within each period, with zero apart, are the wage categories of Frühwirth-Schnatter & Pamminger (2009, §5.1). */
export function binAmounts(preparing: Preparing, amounts: Float64Array, bins: Bins): States {
  if (bins.cuts && bins.quantiles)
    throw new InputError('prepare.bins takes quantiles or cuts, not both. Remove one.');
  const fixed = bins.cuts && [...new Set(bins.cuts)].sort((a, b) => a - b);
  const cuts = fixed ? [fixed] : quantileCuts(preparing, amounts, bins);
  const names = fixed
    ? nameIntervals(fixed)
    : Array.from({ length: bins.quantiles ?? 5 }, (_, k) => String(k + 1));
  const first = bins.zero ? 1 : 0;
  const values = new Int16Array(amounts.length);
  eachSlot(preparing.frame, (slot, period) => {
    const amount = amounts[slot];
    if (Number.isNaN(amount)) values[slot] = MISSING_STATE;
    else if (!bins.zero || amount !== 0)
      values[slot] = first + bisectLeft(cuts[cuts.length > 1 ? period : 0], amount);
  });
  return { states: bins.zero ? ['0', ...names] : names, ordered: true, values };
}
