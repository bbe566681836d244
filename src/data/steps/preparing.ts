import type { GuessedAnalysis } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import type { Coding } from '../dataset';
import type { Frame } from '../layouts/frame';
import type { Timeline } from '../panel';

/** What every step of preparation works with. */
export interface Preparing {
  reader: Reader;
  analysis: GuessedAnalysis;
  frame: Frame;
  /** What the steps learn from this file. */
  coding: Coding;
  /** What they learnt from the file of a fit, where these are new cases for it. */
  fitted?: Coding;
}

export function eachSlot(
  { offsets, starts }: Timeline,
  visit: (slot: number, period: number, unit: number) => unknown,
): void {
  for (let unit = 0; unit < starts.length; unit++)
    for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++)
      visit(slot, starts[unit] + slot - offsets[unit], unit);
}

/** The values of units that are left out must not shape the quantiles, means or states of the others. */
export function blankLeftOut(
  { offsets, reasons }: Frame,
  values: Float64Array | Int16Array,
  blank: number,
): void {
  for (const unit of reasons.keys()) values.fill(blank, offsets[unit], offsets[unit + 1]);
}
