import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { count, quote } from '../wording';

/** As surveys code refusals and unknowns: -1 to -9, and -99, 98, 999, -888 and their like. */
function looksLikeCode(value: number): boolean {
  const size = Math.abs(value);
  if (!Number.isInteger(value) || size < 1) return false;
  return size < 10 ? value < 0 || size >= 8 : /^(9+[6-9]|8{2,}|7{2,}|6{2,})$/.test(String(size));
}

export function whereIs(columns: Column[]): string {
  return columns.length === 1
    ? quote(columns[0].name)
    : `${quote(columns[0].name)} to ${quote(columns.at(-1)!.name)}`;
}

/** Points out the values that look like codes and stand apart from all others. */
export function noteMissingCodes(reader: Reader, columns: Column[], values: ArrayLike<number>): void {
  const seen = new Map<number, number>();
  let [lowest, highest] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (looksLikeCode(value)) seen.set(value, (seen.get(value) ?? 0) + 1);
    else if (!Number.isNaN(value)) [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
  }
  if (lowest > highest) return;
  const range = highest - lowest;
  for (const [code, times] of [...seen].sort(([a], [b]) => a - b)) {
    const isLoneNegative = code < 0 && lowest >= 0 && (code !== -1 || lowest > 0 || highest > 1);
    const distance = Math.max(lowest - code, code - highest);
    const standsApart =
      distance > Math.max(range / 2, 2.5) || (Math.abs(code) > 90 && distance > range / 10 && times > 2);
    if (isLoneNegative || standsApart)
      reader.note(
        `${code} occurs ${times === 1 ? 'once' : count(times, 'time')} in ${whereIs(columns)}, apart from the other values. ` +
          'It was kept as a value; if it is a code, list it under "missing".',
        reader.missingFix(String(code), columns.length === 1 ? columns : undefined),
      );
  }
}

const WORDS_FOR_MISSING =
  /^(unknown|refused|refusal|don.?t know|dk|no answer|not (applicable|available|stated|known)|no data|none|nil|k\.? ?a\.?|n\.?d\.?|x{2,}|\?+)$/i;

/** Points out the states that may stand for missing values. */
export function noteMissingStates(reader: Reader, columns: Column[], states: string[]): void {
  for (const state of states) {
    const isStrayCode = /^(-\d+|9{2,})$/.test(state) && states.some((other) => Number.isNaN(Number(other)));
    if (WORDS_FOR_MISSING.test(state) || isStrayCode)
      reader.note(
        `${quote(state)} in ${whereIs(columns)} was kept as a state. If it means missing, list it under "missing".`,
        reader.missingFix(state),
      );
  }
}
