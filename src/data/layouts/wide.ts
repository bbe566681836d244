import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { countedPeriods, placeTimes, type Calendar } from '../time/calendar';
import { measureOf, timesOfNames } from '../time/names';
import { offsetsOf, rowsOfSlots, variableIn, type Frame } from './frame';
import { readSingleRows } from './units';

interface Placed {
  periods: string[];
  periodOf: ArrayLike<number>;
  calendar?: Calendar;
}

/** Names that carry rising times give the calendar, with its gaps. Any others are periods as they stand. */
function placeColumns(reader: Reader, names: string[], fitted?: Calendar): Placed {
  const times = timesOfNames(names, reader.analysis.file);
  const indices = names.map((_, j) => j);
  if (!times?.values.every((value, j) => j === 0 || value > times.values[j - 1]))
    return { periods: names, periodOf: indices };
  // A file without a header numbers its columns, not its periods.
  if (reader.table.source.header === 0) return { periods: countedPeriods(names.length), periodOf: indices };
  const placed = placeTimes(reader, times, [indices], 'the names of the columns', fitted);
  return new Set(placed.periodOf).size === names.length
    ? placed
    : { periods: times.texts, periodOf: indices };
}

/** One row a unit, one column a period. */
export function wideFrame(reader: Reader, { id, sequence = [] }: Columns, fitted?: Calendar): Frame {
  const units = readSingleRows(reader, id);
  const columns = sequence.map((name) => reader.column(name));
  const { periods, periodOf, calendar } = placeColumns(
    reader,
    columns.map(({ name }) => name),
    fitted,
  );
  const columnOfPeriod = new Int16Array(periods.length).fill(-1);
  columns.forEach((_, j) => (columnOfPeriod[periodOf[j]] = j));

  const hasRow = new Uint8Array(units.ids.length);
  for (const unit of units.unitOfRow) hasRow[unit] = 1;
  const offsets = offsetsOf(units.ids.length, (unit) => hasRow[unit] * periods.length);
  const rowOfSlot = rowsOfSlots(units, offsets);
  const columnOfSlot = new Int16Array(rowOfSlot.length);
  for (let slot = 0; slot < rowOfSlot.length; slot += periods.length) columnOfSlot.set(columnOfPeriod, slot);
  const measure = measureOf(sequence[0]);
  const isNamed = measure !== sequence[0] && !/^(.|year|yr|month|wave|time|period|age)$/i.test(measure);
  const outcomes = [{ name: isNamed ? measure : 'value', columns, rowOfSlot, columnOfSlot }];
  return {
    ...units,
    periods,
    offsets,
    starts: new Int32Array(units.ids.length),
    rowOfSlot,
    outcomes,
    calendar,
  };
}

/** One row a unit, and no time: a cross-section, or waves whose variables stand side by side. */
export function flatFrame(reader: Reader, id: Columns['id'], names: string[]): Frame {
  const units = readSingleRows(reader, id);
  const offsets = offsetsOf(units.ids.length, () => 1);
  const rowOfSlot = new Int32Array(units.ids.length).fill(-1);
  units.unitOfRow.forEach((unit, row) => (rowOfSlot[unit] = row));
  const outcomes = names.map((name) => variableIn(reader.column(name), rowOfSlot));
  return { ...units, periods: ['1'], offsets, starts: new Int32Array(units.ids.length), rowOfSlot, outcomes };
}
