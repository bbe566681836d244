import { max, pairs } from 'd3-array';
import { InputError, RoleError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { counted, quote, quoteAll } from '../../text/wording';
import { findLevel } from '../cells/categories';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { cellText, ROW_NAMES } from '../table';
import { countedPeriods, type Calendar } from '../time/calendar';
import { timesOfNames } from '../time/names';
import { raiseDoubt } from '../time/placement';
import { realCalendar, realTimes } from '../time/real-time';
import { offsetsOf, rowsOfSlots, variableIn, type Frame } from './frame';
import { readRowTimes } from './row-times';
import { fixOfSharedIds } from './shared-ids';
import { farTime } from './spans';
import { readSplitTimes } from './split-times';
import { leaveOut, readSingleRows, readUnits, type Units } from './units';
import { measureOfSeries } from './wide';

// Frames whose slots are visits at real times, with no calendar of periods and so no gaps.

/** So many different fractions are no dates, and are read without a look at each one's spelling. */
const MANY_TIMES = 10_000;
/** A few visits may share a time with another of their unit. More say that the id or the time is another column. */
const MOST_TIED = 0.05;

/** NaN for a row without a time. */
function timesOfRows(
  reader: Reader,
  { time, subperiod }: Columns,
  { unitOfRow }: Units,
  fitted?: Calendar,
): { timeOfRow: Float64Array; calendar: Calendar } {
  const column = reader.column(time!);
  const { kind, whole } = reader.facts(column);
  if (kind === 'number' && !whole && !subperiod && column.entries > MANY_TIMES) {
    const numbers = reader.numbers(column);
    const timeOfRow = new Float64Array(unitOfRow.length).map((_, row) => numbers[column.entryOfRow[row]]);
    return { timeOfRow, calendar: realCalendar({ grain: 'number', values: [] }) };
  }
  const read = subperiod
    ? readSplitTimes(reader, [[column, reader.column(subperiod)]], fitted?.grain)
    : readRowTimes(reader, [column], { unitOfRow, grain: fitted?.grain });
  if (read.times.doubt) raiseDoubt(reader, read.times.doubt, quote(column.name));
  const far = farTime(reader, read, [column]);
  if (far) reader.note(far.finding, far.fix);
  const calendar = fitted ?? {
    ...realCalendar(read.times),
    ...(read.visits && { columns: read.visits.names, waves: read.visits.times }),
  };
  const times = realTimes(read.times, calendar, quote(column.name));
  const [places] = read.timeOfRow;
  return { timeOfRow: new Float64Array(places.length).map((_, row) => times[places[row]] ?? NaN), calendar };
}

/** The rows that have a time, unit by unit and in the order of time. */
function sortedRows({ ids, unitOfRow }: Units, timeOfRow: Float64Array): Int32Array {
  const lengths = new Int32Array(ids.length);
  for (const [row, time] of timeOfRow.entries()) if (!Number.isNaN(time)) lengths[unitOfRow[row]]++;
  const offsets = offsetsOf(ids.length, (unit) => lengths[unit]);
  const next = offsets.slice();
  const rows = new Int32Array(offsets[ids.length]);
  for (const [row, time] of timeOfRow.entries()) if (!Number.isNaN(time)) rows[next[unitOfRow[row]]++] = row;
  for (let unit = 0; unit < ids.length; unit++)
    rows.subarray(offsets[unit], offsets[unit + 1]).sort((a, b) => timeOfRow[a] - timeOfRow[b] || a - b);
  return rows;
}

function withoutCopies(
  reader: Reader,
  rows: Int32Array,
  { ids, unitOfRow }: Units,
  timeOfRow: Float64Array,
  columns: Columns,
): Int32Array {
  const { table } = reader;
  const compared = table.columns.filter(({ name }) => name !== ROW_NAMES);
  const copies: number[] = [];
  const ties: number[][] = [];
  const kept = rows.filter((row, at) => {
    const before = rows[at - 1];
    if (unitOfRow[before] !== unitOfRow[row] || timeOfRow[before] !== timeOfRow[row]) return true;
    const isCopy = compared.every(
      (column) => clean(cellText(column, row)) === clean(cellText(column, before)),
    );
    if (isCopy) copies.push(row);
    else ties.push([before, row]);
    return !isCopy;
  });
  if (copies.length > 0)
    reader.note(
      `Skipped ${counted(copies.length, 'row')} that only repeated another, the first in row ${table.lineOf(copies[0])}.`,
    );
  if (ties.length === 0) return kept;
  const [[first]] = ties;
  const time = columns.time!;
  const lines = `rows ${ties[0].map(table.lineOf).join(' and ')}`;
  if (ties.length > MOST_TIED * kept.length)
    throw new RoleError(
      `Unit ${quote(ids[unitOfRow[first]])} has two rows for ${time} ${clean(cellText(reader.column(time), first))} (${lines}). Choose other id or time columns, or remove one of the rows.`,
      [fixOfSharedIds(reader, columns, ties[0]) ?? []].flat(),
    );
  reader.note(
    `A unit has two different rows for one time ${counted(ties.length, 'time')}, first in ${lines}. Both count as visits.`,
  );
  return kept;
}

/** One row a visit, in any order. */
export function longVisits(reader: Reader, columns: Columns, fitted?: Calendar): Frame {
  const units = readUnits(reader, columns.id);
  const { ids, unitOfRow } = units;
  const { timeOfRow, calendar } = timesOfRows(reader, columns, units, fitted);
  const timed = sortedRows(units, timeOfRow);
  if (timed.length < timeOfRow.length)
    reader.note(
      `Skipped ${counted(timeOfRow.length - timed.length, 'row')} without a time, the first in row ${reader.table.lineOf(timeOfRow.findIndex(Number.isNaN))}.`,
    );
  const rowOfSlot = withoutCopies(reader, timed, units, timeOfRow, columns);
  const lengths = new Int32Array(ids.length);
  for (const row of rowOfSlot) lengths[unitOfRow[row]]++;
  for (const [unit, length] of lengths.entries())
    if (length === 0) leaveOut(units, unit, 'None of its rows has a time.');
  return {
    ...units,
    periods: countedPeriods(max(lengths) ?? 0),
    offsets: offsetsOf(ids.length, (unit) => lengths[unit]),
    starts: new Int32Array(ids.length),
    rowOfSlot,
    outcomes: columns.outcome!.map((name) => variableIn(reader.column(name), rowOfSlot)),
    calendar,
    times: new Float64Array(rowOfSlot.length).map((_, slot) => timeOfRow[rowOfSlot[slot]]),
  };
}

/** Each column with its time: the one in its name, or else its place. */
function calendarOfColumns(reader: Reader, names: string[]): Calendar {
  const read = reader.table.source.header === 0 ? null : timesOfNames(names, reader.analysis.file);
  if (read && read.named !== 'file' && pairs(read.values).every(([a, b]) => a < b)) {
    const where = 'the names of the columns';
    if (read.doubt) raiseDoubt(reader, read.doubt, where);
    const calendar = realCalendar(read);
    return { ...calendar, columns: names, waves: realTimes(read, calendar, where) };
  }
  reader.note(
    `The names ${quoteAll(names, 3)} give no rising times, so the columns count as the times 1 to ${names.length}. Put the times in the names, or give columns.times.`,
  );
  return {
    ...realCalendar({ grain: 'number', values: [] }),
    columns: names,
    waves: names.map((_, j) => j + 1),
  };
}

/** One row a unit, one column a visit. */
export function wideVisits(reader: Reader, { id, sequence = [] }: Columns, fitted?: Calendar): Frame {
  const units = readSingleRows(reader, id);
  const columns = sequence.map((name) => reader.column(name));
  const calendar =
    fitted ??
    calendarOfColumns(
      reader,
      columns.map(({ name }) => name),
    );
  const timeOfColumn = columns.map(({ name }) => {
    const time = calendar.waves?.[findLevel(calendar.columns ?? [], name)];
    if (time !== undefined) return time;
    throw new InputError(
      `The fit had no column ${quote(name)}, so its time is not known. Remove or rename it.`,
    );
  });
  const hasRow = new Uint8Array(units.ids.length);
  for (const unit of units.unitOfRow) hasRow[unit] = 1;
  const offsets = offsetsOf(units.ids.length, (unit) => hasRow[unit] * columns.length);
  const rowOfSlot = rowsOfSlots(units, offsets);
  const columnOfSlot = new Int16Array(rowOfSlot.length).map((_, slot) => slot % columns.length);
  return {
    ...units,
    periods: sequence,
    offsets,
    starts: new Int32Array(units.ids.length),
    rowOfSlot,
    outcomes: [{ name: measureOfSeries(sequence), columns, rowOfSlot, columnOfSlot }],
    calendar,
    times: new Float64Array(rowOfSlot.length).map((_, slot) => timeOfColumn[columnOfSlot[slot]]),
  };
}
