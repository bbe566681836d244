import { range } from 'd3-array';
import { counted, quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';

/** As surveys code refusals and unknowns: -1 to -9, 8 and 9, and -99, 98, 999.9, -888 and their like. */
const CODES = new Set([
  ...range(-9, 0),
  8,
  9,
  ...range(2, 10)
    .flatMap((digits) => [
      ...['6', '7', '8'].flatMap((last) => [last.repeat(digits), last.padStart(digits, '9')]),
      ...['', '.9', '.99'].map((tail) => '9'.repeat(digits) + tail),
    ])
    .flatMap((code) => [Number(code), -Number(code)]),
]);

export function whereIs(columns: Column[]): string {
  return columns.length === 1
    ? quote(columns[0].name)
    : `${quote(columns[0].name)} to ${quote(columns.at(-1)!.name)}`;
}

/** Far more values are exactly this than lie close around it. */
function isSpike(values: Float64Array, code: number, times: number): boolean {
  if (Math.abs(code) < 99 || times < 3 || times < values.length / 1000) return false;
  let neighbours = 0;
  for (let at = 0; at < values.length; at++)
    if (values[at] !== code && Math.abs(values[at] - code) <= 2) neighbours++;
  return neighbours < times / 3;
}

/** Points out the values that look like codes and stand apart from the others. */
export function noteMissingCodes(reader: Reader, columns: Column[], values: Float64Array): void {
  const seen = new Map<number, number>();
  let [lowest, highest] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (CODES.has(value)) seen.set(value, (seen.get(value) ?? 0) + 1);
    else {
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
  }
  if (lowest > highest) return;
  for (const [code, times] of [...seen].sort(([a], [b]) => a - b)) {
    // A scale from -2 to 2 has negative values, but as many positive ones.
    const isLoneNegative = code < 0 && lowest >= 0 && (lowest > 0 || !seen.has(-highest));
    const standsApart = Math.max(lowest - code, code - highest) > Math.max((highest - lowest) / 2, 2.5);
    if (isLoneNegative || standsApart || isSpike(values, code, times))
      reader.note(
        `${code} occurs ${times === 1 ? 'once' : counted(times, 'time')} in ${whereIs(columns)}, and looks like a code for missing. ` +
          'It was kept as a value; if it is such a code, list it under "missing".',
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
