import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { ROW_NAMES, type Column } from '../table';
import { readTimes } from '../time/times';
import { idName, timeName } from './names';

/** Whole numbers with more different values than this are amounts, unless something else says that they are states. */
const FEW_STATES = 20;
const SAMPLED_ENTRIES = 300;
const SAMPLED_ROWS = 50_000;

export function best<T>(items: T[], score: (item: T) => number): T | undefined {
  let [winner, top]: [T | undefined, number] = [undefined, 0];
  for (const item of items) {
    const points = score(item);
    if (points > top) [winner, top] = [item, points];
  }
  return winner;
}

/** The first different values of a column that are not missing. */
export function sampleTexts(reader: Reader, column: Column): string[] {
  const { missing } = reader.facts(column);
  const texts: string[] = [];
  for (let entry = 0; entry < column.entries && texts.length < SAMPLED_ENTRIES; entry++)
    if (!missing[entry]) texts.push(clean(column.text(entry)));
  return texts;
}

export function holdsStates(reader: Reader, columns: Column[]): boolean {
  const facts = columns.map((column) => reader.facts(column));
  if (facts.some(({ kind }) => kind === 'text')) return true;
  if (facts.some(({ whole, distinct }) => !whole || distinct > 2 * FEW_STATES)) return false;
  const values = new Set(
    facts.flatMap(({ numbers }) => [...numbers].filter((value) => !Number.isNaN(value))),
  );
  return values.size <= FEW_STATES;
}

export function canNameUnits(reader: Reader, column: Column): boolean {
  const { kind, whole } = reader.facts(column);
  return kind === 'text' || (kind === 'number' && (whole || idName(column.name) > 3));
}

export function holdsTimes(reader: Reader, column: Column): boolean {
  const { kind, whole, distinct } = reader.facts(column);
  if (kind === 'number') return distinct > 1 && (whole || timeName(column.name) > 0);
  return distinct > 1 && readTimes(sampleTexts(reader, column)) !== null;
}

/** Years, or anything spelt as a date. */
export function holdsDates(reader: Reader, column: Column): boolean {
  const times = readTimes(sampleTexts(reader, column));
  return (
    times !== null && (times.grain !== 'number' || times.values.every((year) => year >= 1800 && year <= 2200))
  );
}

/** The rows of the first few values of a column. */
export function sampleRows({ entryOfRow }: Column): number[] {
  const rows: number[] = [];
  for (let row = 0; row < entryOfRow.length && rows.length < SAMPLED_ROWS; row++)
    if (entryOfRow[row] < SAMPLED_ENTRIES) rows.push(row);
  return rows;
}

/** The number of different combinations of the columns' cells in some rows. */
export function combinations(columns: Column[], rows: number[]): number {
  return new Set(
    rows.map((row) => columns.reduce((key, { entries, entryOfRow }) => key * entries + entryOfRow[row], 0)),
  ).size;
}

export function isUnique(column: Column): boolean {
  return column.entries === column.entryOfRow.length;
}

/** The id of a layout that has one row a unit. */
export function guessRowId(reader: Reader, candidates: Column[]): Column | undefined {
  return best(candidates, (column) => {
    const named = idName(column.name);
    const isFirst = column === reader.table.columns[0];
    if (!(named > 0 || isFirst) || !canNameUnits(reader, column)) return 0;
    // An id with a few faults is still the id: they are reported, not passed over.
    if (!isUnique(column)) return named === 6 && column.entries > column.entryOfRow.length / 2 ? 1 : 0;
    if (named > 0) return 2 + named;
    const { kind, numbers } = reader.facts(column);
    const counts =
      numbers.every((value, i) => i === 0 || value > numbers[i - 1]) &&
      numbers.at(-1)! - numbers[0] < 2 * numbers.length;
    const { columns } = reader.table;
    const isState = columns.length > 1 && sampleTexts(reader, columns[1]).includes(clean(column.text(0)));
    return column.name === ROW_NAMES || (kind === 'text' ? !isState : counts) ? 0.5 : 0;
  });
}
