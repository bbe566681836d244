import { extent } from 'd3-array';
import { InputError } from '../../analysis/errors';
import type { Calendar } from './calendar';
import { formatTime, WEEK_NUMBERS, type Grain } from './spellings';
import type { Times } from './times';

// Dates as plain numbers. Their calendar has no periods: a time is (value − origin) / step.

const DAYS_OF_YEAR = 365.2425;
const SECONDS_OF_DAY = 86_400;
const SECONDS_OF_HOUR = 3600;
const EPOCH_YEAR = 1970;
/** A shorter stretch than so many years counts in days, and one of fewer days in hours. */
const FEW = 2;

const PARTS_OF_YEAR: Partial<Record<Grain, number>> = {
  half: 2,
  quarter: 4,
  month: 12,
  weekOfYear: WEEK_NUMBERS,
};
const PARTS_OF_DAY: Partial<Record<Grain, number>> = {
  week: 1 / 7,
  weekday: 5 / 7,
  day: 1,
  second: SECONDS_OF_DAY,
};

/** Numbers stay as they are. Dates count in years of the calendar, or in days or hours from the first. */
export function realCalendar({ grain, values }: Times): Calendar {
  const [first = 0, last = 0] = extent(values);
  const day = PARTS_OF_DAY[grain];
  if (!day) return { grain, origin: 0, step: PARTS_OF_YEAR[grain] ?? 1, length: 0 };
  const year = day * DAYS_OF_YEAR;
  if (last - first >= FEW * year) return { grain, origin: -EPOCH_YEAR * year, step: year, length: 0 };
  const inHours = grain === 'second' && last - first < FEW * day;
  return { grain, origin: first, step: inHours ? SECONDS_OF_HOUR : day, length: 0 };
}

export function realTimes({ grain, values }: Times, calendar: Calendar, name: string): number[] {
  if (grain !== calendar.grain)
    throw new InputError(`The times in ${name} are not written as those of the fit were. Write them alike.`);
  return values.map((value) => (value - calendar.origin) / calendar.step);
}

/** What the times of such a calendar count, where they were dates. */
export function unitOfTime({ grain, origin, step }: Calendar, fromOwnStart: boolean): string | undefined {
  if (grain === 'number') return undefined;
  const day = PARTS_OF_DAY[grain];
  if (!day || step > day) return fromOwnStart ? 'Years' : 'Year';
  const unit = step < day ? 'Hours' : 'Days';
  return fromOwnStart ? unit : `${unit} since ${formatTime({ grain, value: origin })}`;
}
