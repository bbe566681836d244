import { counted } from '../../text/wording';
import { leaveOut } from '../layouts/units';
import type { Timeline } from '../panel';
import { countedPeriods } from '../time/calendar';
import type { Preparing } from './preparing';

type IsObserved = (slot: number) => boolean;

/** Leaves out the units that have too little to tell. A series of states needs two values in a row. */
export function leaveOutShort(
  { frame, analysis }: Preparing,
  isObserved: IsObserved,
  needsPair: boolean,
): void {
  const { minLength = 1 } = analysis.prepare ?? {};
  for (let unit = 0; unit < frame.ids.length; unit++) {
    let observed = 0;
    let pairs = 0;
    for (let slot = frame.offsets[unit], run = 0; slot < frame.offsets[unit + 1]; slot++) {
      run = isObserved(slot) ? run + 1 : 0;
      if (run > 0) observed++;
      if (run > 1) pairs++;
    }
    if (observed === 0) leaveOut(frame, unit, 'It has no values.');
    else if (observed < minLength)
      leaveOut(frame, unit, `It has ${counted(observed, 'period')}, fewer than the minimum of ${minLength}.`);
    else if (needsPair && pairs === 0)
      leaveOut(
        frame,
        unit,
        observed === 1
          ? 'It is seen only once, so it has no transition.'
          : 'It is never seen in two periods in a row, so it has no transition.',
      );
  }
}

export interface Trimmed extends Timeline {
  /** Cuts an array over the frame's slots down to the series. */
  trim<V extends Int16Array | Float64Array>(values: V): V;
}

/** Each series runs from its first value to its last, or to the last slot that `reaches` holds for. */
export function trimSeries(
  { frame, analysis }: Preparing,
  isObserved: IsObserved,
  reaches = isObserved,
): Trimmed {
  const units = frame.ids.length;
  const firsts = new Int32Array(units);
  const starts = new Int32Array(units);
  const offsets = new Int32Array(units + 1);
  const onOwnStart = analysis.prepare?.align === 'start';
  let longest = 0;
  for (let unit = 0; unit < units; unit++) {
    let first = frame.offsets[unit];
    let end = frame.offsets[unit + 1];
    while (first < end && !isObserved(first)) first++;
    while (end > first && !reaches(end - 1)) end--;
    firsts[unit] = first;
    starts[unit] = onOwnStart || first === end ? 0 : frame.starts[unit] + first - frame.offsets[unit];
    offsets[unit + 1] = offsets[unit] + end - first;
    if (!frame.reasons.has(unit)) longest = Math.max(longest, end - first);
  }
  const trim = <V extends Int16Array | Float64Array>(values: V): V => {
    if (offsets[units] === values.length) return values;
    for (let unit = 0; unit < units; unit++)
      values.copyWithin(offsets[unit], firsts[unit], firsts[unit] + offsets[unit + 1] - offsets[unit]);
    return values.slice(0, offsets[units]) as V;
  };
  return { periods: onOwnStart ? countedPeriods(longest) : frame.periods, offsets, starts, trim };
}
