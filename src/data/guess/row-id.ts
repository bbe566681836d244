import { max } from 'd3-array';
import { ROW_NUMBER } from '../../analysis/data-options';
import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { outcomeColumns } from '../layouts/layout';
import type { Note } from '../note';
import { ROW_NAMES, type Column } from '../table';
import { best, givenIds, idOf, without, type Guessing, type Reading } from './attempt';
import { canNameUnits, holdsDates, holdsTimes, isUnique, sampleTexts } from './columns';
import { idHint, idName, indicatorName, isPlainId, timeName, WHOLE } from './names';
import { notePackedKeys, offerSplit, splitRows, type SplitRows } from './split-rows';
import type { Evidence } from './weights';

/** So many whole numbers are not all different by chance. */
const MANY_ROWS = 30;

/** A first column of different values that is neither the first period's states nor a measurement. */
function opensAsId(reader: Reader, column: Column, mayBeMeasure: boolean): boolean {
  const { columns, rows } = reader.table;
  const { kind, numbers, words } = reader.facts(column);
  if (column.name === ROW_NAMES) return true;
  if (kind === 'text' || (words > 0 && !mayBeMeasure))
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

/** A column of dates, each in one row, such as a file with a column for each unit begins with. */
export function datesRows(reader: Reader, column: Column): boolean {
  const isSpelt = reader.facts(column).kind === 'text' && holdsDates(reader, column);
  return isUnique(column) && (isSpelt || (timeName(column.name) === WHOLE && holdsTimes(reader, column)));
}

/** A named id that repeats, with the column that tells its rows apart. */
function guessSplitId(guessing: Guessing, left: Column[], values: Column[]): SplitRows | undefined {
  const { reader, given } = guessing;
  if (given.indicator || given.id === ROW_NUMBER) return undefined;
  const named = left.filter(
    (column) => idHint(column.name) > 0 && indicatorName(column.name) === 0 && canNameUnits(reader, column),
  );
  if (given.id === undefined && named.some(isUnique)) return undefined;
  const candidates = given.id === undefined ? named.map((column) => [column]) : [givenIds(guessing)];
  return candidates
    .flatMap((ids) => splitRows(guessing, { ids, times: [], others: left, values }) ?? [])
    .at(0);
}

/** The reading of a layout with one row a unit: the given roles, those found, and an id from the columns that are left. */
export function withRowId(
  guessing: Guessing,
  found: Columns,
  evidence: Evidence,
  notes: Note[] = [],
): Reading {
  const { reader, given, free } = guessing;
  const columns = { ...given, ...found };
  const values = outcomeColumns({ columns });
  const used = new Set([...values, ...(columns.times ?? [])]);
  const left = free.filter(({ name }) => !used.has(name));
  const isOverTime = Boolean(columns.sequence ?? columns.waves);
  const split = isOverTime
    ? guessSplitId(
        guessing,
        left,
        values.map((name) => reader.column(name)),
      )
    : undefined;
  // A layout that is given whole, as a saved analysis has it, keeps its rows as units.
  const kept = given.id === undefined && (given.sequence ?? given.waves) ? undefined : split;
  const guessed = given.indicator
    ? best(left, ({ name }) => idHint(name))
    : guessRowId(reader, left, !isOverTime);
  const own = given.id === undefined ? [guessed ?? []].flat() : givenIds(guessing);
  const ids = kept?.ids ?? own;
  const id = given.id ?? idOf(ids);
  const first = ids.at(0) ?? without(left).at(0);
  return {
    columns: { id, ...columns, indicator: kept?.indicator ?? given.indicator },
    evidence: {
      rowsToldApart: 1,
      idNamed: max(ids, ({ name }) => idHint(name)) ?? 0,
      idHoldsTimes: Number(isOverTime && first !== undefined && datesRows(reader, first)),
      ...evidence,
    },
    gist: values.join(),
    notes: [...(kept?.notes ?? offerSplit(split)), ...notePackedKeys(ids), ...notes],
  };
}
