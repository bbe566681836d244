import { InputError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { refusePast } from '../limits';
import { cellText, ROW_NAMES } from '../table';
import { countedPeriods, placeTimes, type Calendar } from '../time/calendar';
import { count, quote } from '../wording';
import { offsetsOf, variableIn, type Frame } from './frame';
import { readRowTimes, readSplitTimes, sampleSeries, type RowTimes } from './row-times';
import { leaveOut, readUnits, type Units } from './units';

/** The first and last period of each row; -1 for a row without a time. */
interface Spans {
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

function readSpans(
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
function settleEnds(reader: Reader, { from, to, periods }: Spans, exclusive = false): void {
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
  if (open > 0) reader.note(`${count(open, 'spell')} without an end taken to last until ${periods.at(-1)}.`);
}

function clash(
  reader: Reader,
  { spell, time }: Columns,
  id: string,
  period: string,
  rows: number[],
): InputError {
  const lines = `rows ${rows.map(reader.table.lineOf).join(' and ')}`;
  if (!spell)
    return new InputError(
      `Unit ${quote(id)} has two rows for ${time} ${period} (${lines}). Remove one, or choose another time column.`,
      [{ label: 'Take each row as the next period', change: { prepare: { step: 'rows' } } }],
    );
  const fault = `Unit ${quote(id)} has two spells in period ${period} (${lines}). Correct one of them`;
  if (spell.exclusive) return new InputError(`${fault}.`);
  return new InputError(`${fault} or, if a spell ends where the next begins, set columns.spell.exclusive.`, [
    {
      label: 'A spell ends where the next begins',
      change: { columns: { spell: { ...spell, exclusive: true } } },
    },
  ]);
}

/** One row for a unit in a period, or in a spell of periods. The rows may come in any order. */
export function longFrame(reader: Reader, columns: Columns, fitted?: Calendar): Frame {
  const { table } = reader;
  const units = readUnits(reader, columns.id);
  const { ids, unitOfRow } = units;
  const spans = readSpans(reader, columns, units, fitted);
  if (columns.spell) settleEnds(reader, spans, columns.spell.exclusive);
  const { from, to, periods, calendar } = spans;

  const starts = new Int32Array(ids.length).fill(periods.length);
  const ends = new Int32Array(ids.length);
  const timeless: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    const unit = unitOfRow[row];
    if (from[row] < 0) timeless.push(row);
    else {
      starts[unit] = Math.min(starts[unit], from[row]);
      ends[unit] = Math.max(ends[unit], to[row] + 1);
    }
  }
  for (const row of timeless)
    if (ends[unitOfRow[row]] === 0) leaveOut(units, unitOfRow[row], 'None of its rows has a time.');
  if (timeless.length > 0)
    reader.note(
      `Skipped ${count(timeless.length, 'row')} without a time, the first in row ${table.lineOf(timeless[0])}.`,
    );

  const offsets = offsetsOf(ids.length, (unit) => Math.max(0, ends[unit] - starts[unit]));
  const rowOfSlot = new Int32Array(offsets[ids.length]).fill(-1);
  const compared = table.columns.filter(({ name }) => name !== ROW_NAMES);
  const copies = new Set<number>();
  for (let row = 0; row < table.rows; row++) {
    const unit = unitOfRow[row];
    for (let period = from[row]; period >= 0 && period <= to[row]; period++) {
      const slot = offsets[unit] + period - starts[unit];
      const other = rowOfSlot[slot];
      if (other < 0) rowOfSlot[slot] = row;
      else if (compared.every((column) => clean(cellText(column, row)) === clean(cellText(column, other))))
        copies.add(row);
      else throw clash(reader, columns, ids[unit], periods[period], [other, row]);
    }
  }
  if (copies.size > 0)
    reader.note(
      `Skipped ${count(copies.size, 'row')} that only repeated another, the first in row ${table.lineOf([...copies][0])}.`,
    );
  const outcomes = columns.outcome!.map((name) => variableIn(reader.column(name), rowOfSlot));
  return { ...units, periods, offsets, starts, rowOfSlot, outcomes, calendar };
}
