import { quote } from '../../text/wording';
import type { Note } from '../note';
import { isInCalendar, momentText, SECONDS_A_DAY } from './value-texts';

/** Clocks change on the quarter of an hour. */
const QUARTER_HOUR = 900;
const HOUR = 3600;

/** How far a time zone is ahead of UTC at each moment, in seconds. Nothing for a zone that is not known. */
function offsetsIn(timeZone: string): ((seconds: number) => number) | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-GB', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const known = new Map<number, number>();
  const offsetAt = (seconds: number): number => {
    if (!known.has(seconds)) {
      const [, sign, hours = 0, minutes = 0, rest = 0] =
        /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(format.format(seconds * 1000)) ?? [];
      const size = Number(hours) * HOUR + Number(minutes) * 60 + Number(rest);
      known.set(seconds, sign === '+' ? size : -size);
    }
    return known.get(seconds)!;
  };
  // Asking is slow, so it is done for each day, and more finely only on the days when clocks change.
  return (seconds) => {
    const day = Math.floor(seconds / SECONDS_A_DAY) * SECONDS_A_DAY;
    if (offsetAt(day) === offsetAt(day + SECONDS_A_DAY)) return offsetAt(day);
    return offsetAt(Math.floor(seconds / QUARTER_HOUR) * QUARTER_HOUR);
  };
}

/** Midnight in one zone is, in UTC, one time of day in winter and an hour earlier in summer. */
function areMidnightsElsewhere(length: number, secondsAt: (row: number) => number): boolean {
  const clocks = new Set<number>();
  for (let row = 0; row < length && clocks.size <= 2; row++) {
    const seconds = secondsAt(row);
    if (Number.isFinite(seconds)) clocks.add(seconds - Math.round(seconds / SECONDS_A_DAY) * SECONDS_A_DAY);
  }
  const [first, second = first + HOUR] = clocks;
  const isUtc = clocks.size === 1 && first === 0;
  return clocks.size <= 2 && !isUtc && first % QUARTER_HOUR === 0 && Math.abs(first - second) === HOUR;
}

/**
 * Writes moments as the clocks of their time zone showed them, so that a date at midnight stays on its day.
 * `secondsAt` counts from 1970 in UTC.
 */
export function zonedMoments(
  name: string,
  length: number,
  secondsAt: (row: number) => number,
  zone: string | undefined,
): { textAt(row: number): string; notes: Note[] } {
  const offsetAt = zone ? offsetsIn(zone) : undefined;
  const writer = (shift: (seconds: number) => number) => (row: number) => {
    const seconds = secondsAt(row);
    return momentText(isInCalendar(seconds) ? shift(seconds) : seconds);
  };
  if (offsetAt) return { textAt: writer((seconds) => seconds + offsetAt(seconds)), notes: [] };
  if (!areMidnightsElsewhere(length, secondsAt)) return { textAt: writer((seconds) => seconds), notes: [] };
  return {
    textAt: writer((seconds) => Math.round(seconds / SECONDS_A_DAY) * SECONDS_A_DAY),
    notes: [
      {
        message: `The times in ${quote(name)} look like midnight in a time zone that the file does not name. Each was read as the nearest date.`,
      },
    ],
  };
}
