import { median } from 'd3-array';
import { DAY, type Grain } from './spellings';
import type { Times } from './times';

export const sortedDistinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** From each time of a unit to its next. */
export function waitsOf(series: number[][], values: number[]): number[] {
  return series.flatMap((indices) => {
    const sorted = sortedDistinct(indices.map((index) => values[index]));
    return sorted.slice(1).map((value, i) => Number((value - sorted[i]).toPrecision(9)));
  });
}

function fromDays(days: number, grain: Grain): number {
  const whole = Math.floor(days);
  const date = new Date(whole * DAY);
  if (grain === 'year') return date.getUTCFullYear();
  if (grain === 'quarter') return date.getUTCFullYear() * 4 + Math.floor(date.getUTCMonth() / 3);
  if (grain === 'month') return date.getUTCFullYear() * 12 + date.getUTCMonth();
  const week = Math.floor((whole + 3) / 7);
  if (grain === 'week') return week;
  return grain === 'weekday' ? whole + 3 - 2 * week : whole;
}

const dateOf = (day: number): number => new Date(Math.floor(day) * DAY).getUTCDate();

function fallOnOneDate(days: number[]): boolean {
  return days.every(
    (day) => dateOf(day) === dateOf(days[0]) || (dateOf(day + 1) === 1 && dateOf(days[0]) > 27),
  );
}

/** Dates count in years, quarters, months or working days, by the usual wait between a unit's dates. */
function grainOfDates(times: Times, days: number[], series: number[][]): Grain {
  const waits = waitsOf(series, days);
  const wait = median(waits) ?? 1;
  if (wait < 0.9) return times.grain;
  if (wait >= 27 && fallOnOneDate(days)) {
    const months = days.map((day) => fromDays(day, 'month'));
    const recurAfter = (length: number): boolean =>
      months.every((month) => (month - months[0]) % length === 0);
    if (recurAfter(12)) return 'year';
    return recurAfter(3) ? 'quarter' : 'month';
  }
  if (wait < 60 && waits.every((each) => each % 7 === 0)) return 'day';
  if (wait > 300) return 'year';
  if (wait >= 27) return wait > 75 ? 'quarter' : 'month';
  if (wait >= 6 && wait <= 8) return 'week';
  const weekdays = new Set(days.map((day) => new Date(Math.floor(day) * DAY).getUTCDay()));
  return wait < 2 && weekdays.size === 5 && !weekdays.has(0) && !weekdays.has(6) ? 'weekday' : 'day';
}

/** Dates and moments as the periods that they stand for. */
export function inGrain(times: Times, series: number[][], wanted?: Grain): Times {
  if (times.grain !== 'day' && times.grain !== 'second') return times;
  const days = times.grain === 'day' ? times.values : times.values.map((seconds) => seconds / 86_400);
  const grain = wanted ?? grainOfDates(times, days, series);
  if ([times.grain, 'number', 'half', 'weekOfYear', 'second'].includes(grain)) return times;
  return { grain, values: days.map((value) => fromDays(value, grain)) };
}

/** Spells fill the time between their ends, so those show no step. Ends on the edges of months count in months. */
export function grainOfSpells({ grain, values }: Times): Grain {
  if (grain !== 'day' && grain !== 'second') return grain;
  const days = values.map((value) => (grain === 'day' ? value : value / 86_400));
  if (!days.every(Number.isInteger)) return grain;

  const onEdges = days.every((value) => dateOf(value) === 1 || dateOf(value + 1) === 1);
  return onEdges || fallOnOneDate(days) ? 'month' : 'day';
}
