import { pairs } from 'd3-array';
import type { Columns } from '../../analysis/schema';
import { findLevel } from '../cells/categories';
import type { Reader } from '../cells/reader';
import { calendarOfWaves, countedPeriods, type Calendar } from '../time/calendar';
import { placeTimes } from '../time/placement';
import { measureOf, splitName, timesOfNames, type TimedNames } from '../time/names';
import { offsetsOf, rowsOfSlots, variableIn, type Frame } from './frame';
import { readSingleRows } from './units';

interface Placed {
  periods: string[];
  periodOf: ArrayLike<number>;
  calendar?: Calendar;
}

const rises = ({ values }: TimedNames): boolean => pairs(values).every(([a, b]) => a < b);

/** Named visits follow each other, however far apart they are. New cases may lack some of the fit's. */
function placeVisits(reader: Reader, names: string[], visits: string[]): Placed {
  const times = timesOfNames(visits, reader.analysis.file)!;
  return {
    periods: times.texts.map((text, j) => text || visits[j]),
    periodOf: names.map((name) => findLevel(visits, name)),
    calendar: { ...calendarOfWaves('number', times.values), columns: visits },
  };
}

/** Names that carry rising times give the calendar, with its gaps. Any others are periods as they stand. */
function placeColumns(reader: Reader, names: string[], fitted?: Calendar): Placed {
  if (fitted?.columns) return placeVisits(reader, names, fitted.columns);
  const times = timesOfNames(names, reader.analysis.file, fitted?.grain);
  const indices = names.map((_, j) => j);
  if (!times || !rises(times)) return { periods: names, periodOf: indices };
  // A file without a header numbers its columns, not its periods.
  if (reader.table.source.header === 0) return { periods: countedPeriods(names.length), periodOf: indices };
  if (times.named && typeof reader.analysis.prepare?.step !== 'number')
    return placeVisits(reader, names, names);
  const placed = placeTimes(reader, times, [indices], 'the names of the columns', fitted);
  return new Set(placed.periodOf).size === names.length
    ? placed
    : { periods: times.texts, periodOf: indices };
}

/** What the columns of a series measure, where their names say. */
export function measureOfSeries(names: string[]): string {
  const times = timesOfNames(names);
  const measure =
    times && (times.named || times.grain !== 'number' || !splitName(names[0]))
      ? times.stem
      : measureOf(names[0]);
  const isMeasure = measure !== names[0] || times?.texts[0] === '';
  return isMeasure && !/^(.?|year|yr|month|wave|time|period|age)$/i.test(measure) ? measure : 'value';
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
  for (const j of columns.keys()) columnOfPeriod[periodOf[j]] = j;

  const hasRow = new Uint8Array(units.ids.length);
  for (const unit of units.unitOfRow) hasRow[unit] = 1;
  const offsets = offsetsOf(units.ids.length, (unit) => hasRow[unit] * periods.length);
  const rowOfSlot = rowsOfSlots(units, offsets);
  const columnOfSlot = new Int16Array(rowOfSlot.length);
  for (let slot = 0; slot < rowOfSlot.length; slot += periods.length) columnOfSlot.set(columnOfPeriod, slot);
  const outcomes = [{ name: measureOfSeries(sequence), columns, rowOfSlot, columnOfSlot }];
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
  for (const [row, unit] of units.unitOfRow.entries()) rowOfSlot[unit] = row;
  const outcomes = names.map((name) => variableIn(reader.column(name), rowOfSlot));
  return { ...units, periods: ['1'], offsets, starts: new Int32Array(units.ids.length), rowOfSlot, outcomes };
}
