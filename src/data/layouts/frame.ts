import type { Timeline } from '../panel';
import { LIMITS, refusePast } from '../limits';
import type { Column } from '../table';
import type { Calendar } from '../time/calendar';
import type { Units } from './units';

/** Where the values of one variable stand. A slot is a unit in a period. */
export interface Variable {
  name: string;
  columns: Column[];
  /** The row to read in each slot, or -1. */
  rowOfSlot: Int32Array;
  /** Which of the columns to read, where there are several. */
  columnOfSlot?: Int16Array;
}

/** Any layout, as units in periods that point into the table. */
export interface Frame extends Units, Timeline {
  /** The table's row for each slot, or -1. */
  rowOfSlot: Int32Array;
  outcomes: Variable[];
  calendar?: Calendar;
  /** Where units have times of their own: the time of each slot. The periods then only count a unit's visits. */
  times?: Float64Array;
}

export function variableIn(column: Column, rowOfSlot: Int32Array): Variable {
  return { name: column.name, columns: [column], rowOfSlot };
}

/** Fills each slot from a look-up by column and entry. */
export function gatherSlots<V extends Float64Array | Int16Array>(
  { columns, rowOfSlot, columnOfSlot }: Variable,
  byEntry: ArrayLike<number>[],
  into: V,
  absent: number,
): V {
  for (let slot = 0; slot < rowOfSlot.length; slot++) {
    const row = rowOfSlot[slot];
    const j = columnOfSlot ? columnOfSlot[slot] : 0;
    into[slot] = row < 0 || j < 0 ? absent : byEntry[j][columns[j].entryOfRow[row]];
  }
  return into;
}

export function offsetsOf(units: number, lengthOf: (unit: number) => number): Int32Array {
  const offsets = new Int32Array(units + 1);
  for (let unit = 0, total = 0; unit < units; unit++) {
    total += lengthOf(unit);
    if (total > LIMITS.values)
      refusePast('values', total, 'Gaps count too. Use a longer step of time, or fewer units.');
    offsets[unit + 1] = total;
  }
  return offsets;
}

/** Every slot of a unit points to the unit's one row. */
export function rowsOfSlots({ unitOfRow }: Units, offsets: Int32Array): Int32Array {
  const rowOfSlot = new Int32Array(offsets.at(-1)!);
  unitOfRow.forEach((unit, row) => rowOfSlot.fill(row, offsets[unit], offsets[unit + 1]));
  return rowOfSlot;
}
