import { formatTime } from '../time/spellings';

// Binary formats store numbers and moments. A table holds each as the text that a CSV file would have.

export const SECONDS_1960_TO_1970 = 315_619_200;
export const SECONDS_A_DAY = 86_400;

/** The years 5 to 9999. */
const LATEST_SECOND = 253_402_300_799;
const EARLIEST_SECOND = -6.2e10;

export function isInCalendar(seconds: number): boolean {
  return seconds > EARLIEST_SECOND && seconds <= LATEST_SECOND;
}

/** A moment, in seconds since 1970, as a date with its time of day where it has one. */
export function momentText(seconds: number): string {
  if (!isInCalendar(seconds)) return Number.isFinite(seconds) ? '(impossible date)' : '';
  return formatTime({ grain: 'second', value: Math.round(seconds) }).replace(' 00:00:00', '');
}

/** A time of day, in seconds since midnight. */
export function clockText(seconds: number): string {
  return momentText(seconds % SECONDS_A_DAY).slice('1970-01-01 '.length) || '00:00:00';
}

/** The fewest digits that give a single-precision number back. */
export function floatText(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const digits = [7, 8].find((precision) => Math.fround(Number(value.toPrecision(precision))) === value) ?? 9;
  return String(Number(value.toPrecision(digits)));
}

/** Without the blanks or zeros that fill a field up. */
export function unpadded(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] === 32 || bytes[end - 1] === 0)) end--;
  return bytes.subarray(0, end);
}
