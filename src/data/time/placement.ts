import { bisectLeft, extent } from 'd3-array';
import { InputError, RoleError } from '../../analysis/errors';
import { counted, quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { LIMITS } from '../limits';
import { calendarOfWaves, type Calendar } from './calendar';
import { grainOfSpells, inGrain, sortedDistinct, waitsOf } from './grain';
import { formatTime } from './spellings';
import type { Times } from './times';
import { weeksBetween } from './within-years';

export interface Placement {
  calendar: Calendar;
  /** For each of the times. */
  periodOf: Int32Array;
  periods: string[];
}

function commonDivisor(a: number, b: number): number {
  return b < 1e-7 ? a : commonDivisor(b, Number((a % b).toFixed(8)));
}

/** Years differ in their number of weeks, so the weeks are listed. Where most are absent, the others are waves. */
function calendarOfWeeks(distinct: number[]): Calendar {
  const all = weeksBetween(distinct);
  return calendarOfWaves('weekOfYear', distinct.length > 0.6 * all.length ? all : distinct);
}

function inferCalendar(reader: Reader, { grain, values }: Times, series: number[][], name: string): Calendar {
  const given = reader.analysis.prepare?.step;
  const distinct = sortedDistinct(values);
  const origin = distinct[0];
  const asWaves = calendarOfWaves(grain, distinct);
  if (given === 'waves' || given === 'rows') return asWaves;
  if (grain === 'weekOfYear' && !given) return calendarOfWeeks(distinct);
  const waits = waitsOf(series, values);
  const overall = distinct.reduce((divisor, value) => commonDivisor(value - origin, divisor), 0) || 1;
  const ofUnits = waits.reduce(commonDivisor, 0) || overall;
  const step = given ?? ofUnits;
  const length = Math.floor((distinct.at(-1)! - origin) / step + 1e-6) + 1;
  if (given) return { grain, origin, step, length };

  const adjacent = waits.filter((wait) => wait < 1.5 * step).length;
  if (adjacent < waits.length / 2 && distinct.length < 0.6 * length) {
    reader.note(
      `The times in ${name} are unevenly spaced, so each is taken as the wave after the one before.`,
      { label: "Follow each unit's own rows", change: { prepare: { step: 'rows' } } },
      { label: `Count steps of ${step}, with gaps`, change: { prepare: { step } } },
    );
    return asWaves;
  }
  const hole = distinct.findIndex((value, i) => i > 0 && value - distinct[i - 1] > 1.5 * step);
  if (hole > 0) {
    const [before, after] = [distinct[hole - 1], distinct[hole]].map((value) => formatTime({ grain, value }));
    reader.note(`No unit has a period between ${before} and ${after} in ${name}. That counts as a gap.`, {
      label: 'Take the periods as consecutive',
      change: { prepare: { step: 'waves' } },
    });
  }
  return { grain, origin, step, length };
}

/** The calendar of a fit, made longer where new cases need it. */
function extendCalendar(fitted: Calendar, { grain, values }: Times, name: string): Calendar {
  if (grain !== fitted.grain)
    throw new InputError(
      `The times in ${name} are not of the kind that the fit had, such as ${formatTime({ grain: fitted.grain, value: fitted.origin })}.`,
    );
  if (fitted.waves) {
    const all = sortedDistinct([...fitted.waves, ...values]);
    const isWeekly = grain === 'weekOfYear' && weeksBetween(fitted.waves).length === fitted.length;
    const waves = isWeekly ? weeksBetween(all) : all;
    return { ...fitted, origin: waves[0], waves, length: waves.length };
  }
  const [first, last] = extent(values, (value) =>
    Math.floor((value - fitted.origin) / fitted.step + 1e-6),
  ) as number[];
  const earlier = Math.max(0, -first);
  return {
    ...fitted,
    origin: fitted.origin - earlier * fitted.step,
    length: earlier + Math.max(fitted.length, last + 1),
  };
}

export function raiseDoubt(
  reader: Reader,
  { text, dayFirst, isLikely }: NonNullable<Times['doubt']>,
  name: string,
): void {
  const fixes = (['day-first', 'month-first'] as const).map((dates) => ({
    label: `The ${dates === 'day-first' ? 'day' : 'month'} comes first`,
    change: { file: { dates } },
  }));
  const doubt = `${quote(text)} in ${name} could have the day or the month first.`;
  if (!isLikely) throw new InputError(`${doubt} Set file.dates to "day-first" or "month-first".`, fixes);
  reader.note(
    `${doubt} It was read with the ${dayFirst ? 'day' : 'month'} first, which spaces the dates evenly.`,
    fixes[dayFirst ? 1 : 0],
  );
}

function spellCalendar(reader: Reader, { grain, values }: Times): Calendar {
  const given = reader.analysis.prepare?.step;
  if (grain === 'weekOfYear') return calendarOfWaves(grain, weeksBetween(values));
  const [origin, last] = extent(values) as number[];
  const inferred = values.reduce((divisor, value) => commonDivisor(value - origin, divisor), 0) || 1;
  const step = typeof given === 'number' ? given : inferred;
  if (step > 1 && step !== given)
    reader.note(`The spells begin and end in steps of ${step}, so that is one period.`, {
      label: 'Count in steps of 1',
      change: { prepare: { step: 1 } },
    });
  return { grain, origin, step, length: Math.floor((last - origin) / step + 1e-6) + 1 };
}

/**
 * Puts times on a calendar. `series` lists, for some units, which of the times each has: they show the step. It is
 * null for the ends of spells.
 */
export function placeTimes(
  reader: Reader,
  read: Times,
  series: number[][] | null,
  name: string,
  fitted?: Calendar,
): Placement {
  if (read.doubt) raiseDoubt(reader, read.doubt, name);
  const times = inGrain(read, series ?? [], fitted?.grain ?? (series ? undefined : grainOfSpells(read)));
  const ownCalendar = (): Calendar =>
    series ? inferCalendar(reader, times, series, name) : spellCalendar(reader, times);
  const calendar = fitted ? extendCalendar(fitted, times, name) : ownCalendar();
  const { grain, origin, step, waves, length } = calendar;
  if (length > LIMITS.periods)
    throw new RoleError(
      `The times in ${name} span ${counted(length, 'period')}; the limit is ${counted(LIMITS.periods)}. Look for a mistyped time, or set prepare.step.`,
      [{ label: "Follow each unit's own rows", change: { prepare: { step: 'rows' } } }],
    );
  return {
    calendar,
    periodOf: Int32Array.from(times.values, (value) =>
      waves ? bisectLeft(waves, value) : Math.floor((value - origin) / step + 1e-6),
    ),
    periods: Array.from({ length }, (_, period) =>
      formatTime({ grain, value: waves?.[period] ?? origin + period * step }),
    ),
  };
}
