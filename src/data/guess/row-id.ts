import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { ROW_NAMES, type Column } from '../table';
import { best, type Guessing } from './attempt';
import { canNameUnits, isUnique, sampleTexts } from './columns';
import { idName, isPlainId } from './names';

/** So many whole numbers are not all different by chance. */
const MANY_ROWS = 30;

/** A first column of different values that is neither the first period's states nor a measurement. */
function opensAsId(reader: Reader, column: Column, mayBeMeasure: boolean): boolean {
  const { columns, rows } = reader.table;
  const { kind, numbers } = reader.facts(column);
  if (column.name === ROW_NAMES) return true;
  if (kind === 'text')
    return columns.length === 1 || !sampleTexts(reader, columns[1]).includes(clean(column.text(0)));
  const countsRows =
    numbers.every((value, i) => i === 0 || value > numbers[i - 1]) && numbers.at(-1)! - numbers[0] < 2 * rows;
  return countsRows || (!mayBeMeasure && rows >= MANY_ROWS);
}

/** The id of a layout that has one row a unit. */
export function guessRowId(reader: Reader, candidates: Column[], mayBeMeasure = true): Column | undefined {
  return best(candidates, (column) => {
    const named = idName(column.name);
    if (!(named > 0 || column === reader.table.columns[0]) || !canNameUnits(reader, column)) return 0;
    // An id with a few faults is still the id: they are reported, not passed over.
    if (!isUnique(column)) return isPlainId(column.name) && column.entries > reader.table.rows / 2 ? 1 : 0;
    if (named > 0) return 2 + named;
    return opensAsId(reader, column, mayBeMeasure) ? 0.5 : 0;
  });
}

/** The given roles and those that were found, with an id from among the columns that are left. */
export function withRowId({ reader, given, free }: Guessing, found: Columns): Columns {
  const columns = { ...given, ...found };
  const used = new Set([columns.sequence, columns.outcome, columns.waves].flat(2));
  const left = free.filter(({ name }) => !used.has(name));
  const mayBeMeasure = !columns.sequence && !columns.waves;
  return { id: columns.id ?? guessRowId(reader, left, mayBeMeasure)?.name, ...columns };
}
