import { InputError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { counted, quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { refusePast } from '../limits';
import { countedPeriods, placeTimes, type Calendar } from '../time/calendar';
import { readRowTimes, readSplitTimes, sampleSeries, type RowTimes } from './row-times';
import type { Units } from './units';

/** The first and last period of each row; -1 for a row without a time. */
export interface Spans {
  from: Int32Array;
  to: Int32Array;
  periods: string[];
  calendar?: Calendar;
}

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

export function readSpans(
  reader: Reader,
  { time, subperiod, spell }: Columns,
  units: Units,
  fitted?: Calendar,
): Spans {
  const columns = (spell ? [spell.from, spell.to] : time === undefined ? [] : [time]).map((name) =>
    reader.column(name),
  );
  if (columns.length === 0) {
    reader.note("There is no time column, so each unit's rows are taken in the order of the file.");
    return countRows(units);
  }
  const read = subperiod
    ? readSplitTimes(reader, columns[0], reader.column(subperiod))
    : readRowTimes(reader, columns);
  if (!spell && reader.analysis.prepare?.step === 'rows') return countRows(units, read);
  const { times, timeOfRow, words } = read;
  const series = spell ? null : sampleSeries(units.unitOfRow, units.ids.length, timeOfRow);
  const { periodOf, periods, calendar } = placeTimes(reader, times, series, quote(columns[0].name), fitted);
  words?.forEach((word, i) => (periods[periodOf[i]] = word));
  for (const ofRow of timeOfRow)
    for (let row = 0; row < ofRow.length; row++) if (ofRow[row] >= 0) ofRow[row] = periodOf[ofRow[row]];
  return { from: timeOfRow[0], to: timeOfRow.at(-1)!, periods, calendar };
}

/** A spell without an end goes on to the end of the calendar. */
export function settleEnds(reader: Reader, { from, to, periods }: Spans, exclusive = false): void {
  let open = 0;
  to.forEach((end, row) => {
    if (from[row] < 0) return;
    if (end < 0) open++;
    else if (end < from[row])
      throw new InputError(
        `The spell in row ${reader.table.lineOf(row)} ends before it begins. Correct it, or swap the two columns.`,
      );
    to[row] = end < 0 ? periods.length - 1 : end - Number(exclusive);
  });
  if (open > 0)
    reader.note(`${counted(open, 'spell')} without an end taken to last until ${periods.at(-1)}.`);
}
