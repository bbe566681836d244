import { bisectLeft, median } from 'd3-array';
import { InputError, type Fix } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { phrase, worded, type Phrase } from '../../text/phrase';
import { quote } from '../../text/wording';
import { Reader } from '../cells/reader';
import { refusePast } from '../limits';
import type { Column } from '../table';
import { calendarOfWaves, countedPeriods, type Calendar } from '../time/calendar';
import { placeTimes, type Placement } from '../time/placement';
import { sortedDistinct } from '../time/grain';
import { readRowTimes, sampleSeries, type RowTimes } from './row-times';
import { readSplitTimes } from './split-times';
import type { Units } from './units';

/** A first or last time that stretches the calendar far beyond all others, with the way to drop it. */
export interface FarTime {
  finding: Phrase;
  fix: Fix;
}

/** The first and last period of each row; -1 for a row without a time. */
export interface Spans {
  from: Int32Array;
  to: Int32Array;
  periods: string[];
  calendar?: Calendar;
  far?: FarTime;
}

export const FOLLOW_ROWS: Fix = {
  label: 'Take each row as the next period',
  change: { prepare: { step: 'rows' } },
};

/** Where a smaller share of the periods within a series has a row, the units have times of their own. */
const LEAST_FILLED = 0.1;
/** A time is far off if it lies so many times as far from the others as those reach. */
const FAR = 3;

/** Each of a unit's rows is its next period: in the order of their times or, without any, of the file. */
function countRows({ ids, unitOfRow }: Units, read?: RowTimes): Spans {
  const timeOf = (row: number): number => (read ? read.times.values[read.timeOfRow[0][row]] : 0);
  const rows = unitOfRow.map((_, row) => row).filter((row) => timeOf(row) !== undefined);
  if (read) rows.sort((a, b) => timeOf(a) - timeOf(b) || a - b);
  const seen = new Int32Array(ids.length);
  const from = new Int32Array(unitOfRow.length).fill(-1);
  for (const row of rows) from[row] = seen[unitOfRow[row]]++;
  const longest = seen.reduce((a, b) => Math.max(a, b));
  refusePast('periods', longest, 'Check the id column.');
  return { from, to: from, periods: countedPeriods(longest) };
}

export function farTime(
  reader: Reader,
  { times: { values }, texts, timeOfRow }: RowTimes,
  columns: Column[],
): FarTime | undefined {
  const sorted = sortedDistinct(values);
  if (!texts || sorted.length < 4) return undefined;
  const isFar = (time: number, next: number, other: number): boolean =>
    Math.abs(time - next) > FAR * Math.abs(next - other);
  const far = [sorted, sorted.toReversed()].find((order) => isFar(order[0], order[1], order.at(-1)!))?.[0];
  if (far === undefined) return undefined;
  const at = values.indexOf(far);
  const j = timeOfRow.findIndex((ofRow) => ofRow.includes(at));
  const place = `Row ${reader.table.lineOf(timeOfRow[j].indexOf(at))} of ${quote(columns[j].name)}`;
  const finding = phrase`${place} holds ${{ value: texts[at] }}, far from all other times.`;
  return { finding, fix: reader.missingFix(texts[at], [columns[j]]) };
}

/** Puts times on the calendar, and points out one that lies far from the others. */
export function placeRowTimes(
  reader: Reader,
  read: RowTimes,
  columns: Column[],
  series: number[][] | null,
  fitted?: Calendar,
): Placement & Pick<Spans, 'far'> {
  const { times, texts, areLabels, visits } = read;
  if (visits && typeof reader.analysis.prepare?.step !== 'number')
    return {
      calendar: calendarOfWaves('number', visits.times),
      periodOf: Int32Array.from(times.values, (value) => bisectLeft(visits.times, value)),
      periods: visits.names,
    };
  const far = farTime(reader, read, columns);
  try {
    const placed = placeTimes(reader, times, series, quote(columns[0].name), fitted);
    if (areLabels) for (const [i, text] of texts!.entries()) placed.periods[placed.periodOf[i]] = text;
    if (far) reader.note(far.finding, far.fix);
    return { ...placed, far };
  } catch (error) {
    if (!far || !(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} ${worded(far.finding)}`, [far.fix, ...error.fixes]);
  }
}

export function spansOf({ timeOfRow }: RowTimes, { periodOf, ...placed }: Placement): Spans {
  for (const ofRow of timeOfRow)
    for (let row = 0; row < ofRow.length; row++) if (ofRow[row] >= 0) ofRow[row] = periodOf[ofRow[row]];
  return { from: timeOfRow[0], to: timeOfRow.at(-1)!, ...placed };
}

/** Visits at any age, or clicks: on a shared calendar, the usual series would be nearly all gaps. */
function haveOwnTimes(series: number[][], placed: Placement): boolean {
  const repeated = series.filter(({ length }) => length > 1);
  let rows = 0;
  let slots = 0;
  const shares = repeated.map((own) => {
    const periods = sortedDistinct(own.map((time) => placed.periodOf[time]));
    const length = periods.at(-1)! - periods[0] + 1;
    rows += own.length;
    slots += length;
    return own.length / length;
  });
  const singles = series.length - repeated.length;
  return rows + singles < LEAST_FILLED * (slots + singles) && median(shares)! < 0.5;
}

/** The period of each row of a long file. */
export function readPeriods(
  reader: Reader,
  { time, subperiod }: Columns,
  units: Units,
  fitted?: Calendar,
): Spans {
  if (time === undefined) {
    reader.note("There is no time column, so each unit's rows are taken in the order of the file.");
    return countRows(units);
  }
  const column = reader.column(time);
  const { unitOfRow, ids } = units;
  const read = subperiod
    ? readSplitTimes(reader, [[column, reader.column(subperiod)]], fitted?.grain)
    : readRowTimes(reader, [column], { unitOfRow, grain: fitted?.grain });
  const { step } = reader.analysis.prepare ?? {};
  if (step === 'rows') return countRows(units, read);
  const series = sampleSeries(unitOfRow, ids.length, read.timeOfRow);
  // What is noted of a calendar holds only if that calendar is kept.
  const trial = new Reader(reader.table, reader.analysis);
  const placed = placeRowTimes(trial, read, [column], series, fitted);
  // Times that many units share are not their own, however far one of them lies.
  const isStretched = placed.far && 3 * read.times.values.length < unitOfRow.length;
  if (fitted || step !== undefined || isStretched || !haveOwnTimes(series, placed)) {
    reader.add(...trial.notes);
    return spansOf(read, placed);
  }
  reader.settle(FOLLOW_ROWS.change);
  reader.note(
    `The units have times of their own in ${quote(time)}, so each of a unit's rows is taken as its next period, however long the wait.`,
    {
      label: 'Keep one calendar, with gaps',
      change: { prepare: { step: placed.calendar.waves ? 'waves' : placed.calendar.step } },
    },
  );
  return countRows(units, read);
}
