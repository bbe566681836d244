import type { Columns } from '../../analysis/schema';
import { Reader } from '../cells/reader';
import type { Dataset } from '../dataset';
import { rowsOfIndicator } from './reshape';
import { readUnits } from './units';

/** A dataset that was built from a reshaped table, with the unit of each row of the file itself. */
export function withRowsOfFile({ table, analysis }: Reader, columns: Columns, dataset: Dataset): Dataset {
  const { indicator, times, units, id } = columns;
  // Where each unit has a column, a row belongs to all of them, and is counted with the first.
  const width = (times ?? units)?.length ?? 1;
  const ofRead = dataset.unitOfRow.filter((_, row) => row % width === 0);
  if (!indicator) return { ...dataset, unitOfRow: ofRead };

  const reader = new Reader(table, analysis);
  const all = readUnits(reader, id);
  const known = new Map(
    rowsOfIndicator(reader, indicator).map((row, at) => [all.unitOfRow[row], ofRead[at]]),
  );
  const excluded = [...dataset.excluded];
  const unitOfRow = all.unitOfRow.map((unit) => {
    if (!known.has(unit))
      known.set(
        unit,
        -excluded.push({ id: all.ids[unit], reason: 'It has no row for the chosen indicator.' }),
      );
    return known.get(unit)!;
  });
  return { ...dataset, unitOfRow, excluded };
}
