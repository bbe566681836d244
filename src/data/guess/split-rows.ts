import { group, median } from 'd3-array';
import type { Columns } from '../../analysis/schema';
import { quote, quoteAll } from '../../text/wording';
import { noteOf, type Reader } from '../cells/reader';
import type { Note } from '../dataset';
import type { Column } from '../table';
import { best, idOf, MOST_OFFERED, namesOf, without, type Guessing } from './attempt';
import { canNameUnits, combinations, sampleRows, sampleTexts } from './columns';
import { indicatorName, mayBeIdPart, timeName, WHOLE } from './names';

/** Keys that repeat, and what is left of the file. */
interface Repeating {
  ids: Column[];
  times: Column[];
  others: Column[];
  /** The columns of the outcome, where they are known. */
  values?: Column[];
}

/** Why keys repeat: the id has a second part, or the file stacks several indicators. */
export interface SplitRows {
  ids: Column[];
  indicator?: Columns['indicator'];
  /** The column that tells the rows apart. */
  by: Column;
  notes: Note[];
}

/** Keys that tell more of the rows apart have a few faulty rows, unless a column's name says otherwise. */
const MOSTLY_APART = 0.8;
const MOST_CANDIDATES = 12;
/** Values that differ so many times over between the levels of a column measure different things. */
const OTHER_SCALE = 5;

function scalesDiffer(reader: Reader, by: Column, values: Column[], rows: number[]): boolean {
  const sizes = [...group(rows, (row) => by.entryOfRow[row]).values()].map((own) =>
    median(
      values
        .slice(0, MOST_CANDIDATES)
        .flatMap((column) =>
          own.map((row) => Math.abs(reader.facts(column).numbers[column.entryOfRow[row]])),
        ),
    ),
  );
  const known = sizes.filter((size) => size !== undefined);
  return known.length > 1 && Math.max(...known) > OTHER_SCALE * Math.min(...known);
}

function asIndicator(reader: Reader, ids: Column[], by: Column): SplitRows {
  const [value, ...others] = sampleTexts(reader, by);
  const column = by.name;
  const note = noteOf(
    `${quote(column)} stacks several indicators. Only the rows of ${quote(value)} were read, and not those of ${quoteAll(others)}.`,
    ...others.slice(0, MOST_OFFERED).map((other) => ({
      label: `Cluster ${other}`,
      change: { model: undefined, columns: { id: idOf(ids), indicator: { column, value: other } } },
    })),
    {
      label: 'Take each as a unit of its own',
      change: { columns: { id: namesOf([...ids, by]), indicator: undefined } },
    },
  );
  return { ids, indicator: { column, value }, by, notes: [note] };
}

function asIdPart(reader: Reader, id: Column[], by: Column): SplitRows {
  const ids = reader.table.columns.filter((column) => column === by || id.includes(column));
  const note = noteOf(`${quoteAll(namesOf(ids))} together name a unit, since neither does alone.`);
  return { ids, by, notes: [note] };
}

/** The one further column with which the keys tell every row apart. */
export function splitRows(
  { reader, given }: Guessing,
  { ids, times, others, values }: Repeating,
): SplitRows | undefined {
  const rows = sampleRows(ids[0]);
  const keys = [...ids, ...times];
  const apart = combinations(keys, rows) / rows.length;
  if (apart === 1) return undefined;
  const { columns } = reader.table;
  const units = combinations(ids, rows);
  const candidates = without(others, ...keys).slice(0, MOST_CANDIDATES);
  const measured = (by: Column): Column[] =>
    values ?? candidates.filter((column) => column !== by && timeName(column.name) < WHOLE);
  const isIndicator = (by: Column): boolean => {
    const levels = combinations([by], rows);
    const isCrossed =
      apart <= MOSTLY_APART && 2 * combinations([...ids, by], rows) > units * Math.min(levels, 3);
    const isNamed = indicatorName(by.name) > 0;
    const mayStack = reader.facts(by).kind === 'text' && !mayBeIdPart(by.name);
    return isCrossed && (isNamed || (mayStack && scalesDiffer(reader, by, measured(by).slice(-1), rows)));
  };
  /** An outcome, too, may tell a few double rows apart, but it would cut the series of all units into pieces. */
  const isIdPart = (by: Column): boolean => {
    const isLikely = mayBeIdPart(by.name) || (apart <= MOSTLY_APART && times.length > 0);
    if (given.id !== undefined || !isLikely || combinations([by, ...times], rows) === rows.length)
      return false;
    const length = rows.length / combinations([...ids, by], rows);
    return (
      times.length === 0 || length >= (mayBeIdPart(by.name) ? 0.6 : 0.85) * (combinations(keys, rows) / units)
    );
  };
  const by = best(candidates, (column) => {
    const fits = canNameUnits(reader, column) && timeName(column.name) < 2 && measured(column).length > 0;
    if (!fits || combinations([...keys, column], rows) < rows.length) return 0;
    if (!isIndicator(column) && !isIdPart(column)) return 0;
    const isNamed = indicatorName(column.name) > 0 || mayBeIdPart(column.name);
    const nearness = 1 / (1 + Math.abs(columns.indexOf(column) - columns.indexOf(ids[0])));
    return Number(isNamed) + nearness;
  });
  if (!by) return undefined;
  return isIndicator(by) ? asIndicator(reader, ids, by) : asIdPart(reader, ids, by);
}

/** Where the rows are kept as units though they seem to stack indicators. */
export function offerSplit(split?: SplitRows): Note[] {
  if (!split?.indicator) return [];
  const { ids, indicator } = split;
  return [
    noteOf(
      `${quote(indicator.column)} seems to stack several indicators, but each row was taken as a unit.`,
      {
        label: `Read only ${indicator.value}`,
        change: { columns: { id: idOf(ids), indicator } },
      },
    ),
  ];
}

/** Eurostat packs its dimensions into one column, as `unit,sex,geo\time`. More than one of them may vary. */
export function notePackedKeys([id]: Column[]): Note[] {
  const dimensions = id?.name.replace(/\\.*/, '').split(',') ?? [];
  if (dimensions.length < 2) return [];
  const keys = Array.from({ length: id.entries }, (_, entry) => id.text(entry).split(','));
  const isPacked = keys.every(({ length }) => length === dimensions.length);
  const varying = dimensions.filter((_, j) => isPacked && new Set(keys.map((key) => key[j])).size > 1);
  if (varying.length < 2) return [];
  return [
    noteOf(
      `The rows differ in ${quoteAll(varying)}, and each was taken as a unit. If they hold different indicators, keep the rows of one.`,
    ),
  ];
}
