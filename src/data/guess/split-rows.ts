import { group, max, median, rollup } from 'd3-array';
import type { Columns } from '../../analysis/schema';
import { quote, quoteAll } from '../../text/wording';
import { noteOf, type Reader } from '../cells/reader';
import { clean } from '../cells/text';
import type { Note } from '../note';
import { cellText, type Column } from '../table';
import { idOf, MOST_OFFERED, namesOf, without, type Guessing } from './attempt';
import { canNameUnits, combinations, isUnique, sampleRows, sampleTexts } from './columns';
import { indicatorName, mayBeIdPart, timeName, WHOLE } from './names';

/** Keys that repeat, and what is left of the file. */
interface Repeating {
  ids: Column[];
  times: Column[];
  others: Column[];
  /** The columns of the outcome, where they are known. */
  values?: Column[];
}

/** Why keys repeat: the id has further parts, or the file stacks several indicators. */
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
const MOST_PAIRED = 4;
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
  const rowsOf = rollup(
    sampleRows(by),
    ({ length }) => length,
    (row) => clean(cellText(by, row)),
  );
  const levels = sampleTexts(reader, by);
  // The first, unless that is only a stray spelling.
  const value = levels.find((level) => 2 * rowsOf.get(level)! >= max(rowsOf.values())!) ?? levels[0];
  const others = levels.filter((level) => level !== value);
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

/** Parts such as a sex or a unit of measurement may be better chosen than pooled. */
function asIdParts(reader: Reader, id: Column[], parts: Column[]): SplitRows {
  const ids = reader.table.columns.filter((column) => parts.includes(column) || id.includes(column));
  const fixes = parts
    .filter((part) => reader.facts(part).kind === 'text' && reader.facts(part).distinct <= MOST_OFFERED)
    .flatMap((part) => sampleTexts(reader, part).map((value) => ({ column: part.name, values: [value] })))
    .slice(0, MOST_OFFERED)
    .map((filter) => ({
      label: `Keep only ${filter.values[0]}`,
      change: { prepare: { filter: [...(reader.analysis.prepare?.filter ?? []), filter] } },
    }));
  const mixes = parts.some(({ name }) => indicatorName(name) > 0)
    ? ' So different indicators are clustered together.'
    : '';
  const note = noteOf(
    `${quoteAll(namesOf(ids))} together name a unit, since no one of them does.${mixes}`,
    ...fixes,
  );
  return { ids, by: parts[0], notes: [note] };
}

/** Each unit has most levels of the column, and its name or the size of the values says that they are indicators. */
function stacksIndicators(
  reader: Reader,
  by: Column,
  ids: Column[],
  values: Column[],
  rows: number[],
): boolean {
  const levels = combinations([by], rows);
  const units = combinations(ids, rows);
  if (2 * combinations([...ids, by], rows) <= units * Math.min(levels, 3)) return false;
  const mayStack = reader.facts(by).kind === 'text' && (levels < units || !mayBeIdPart(by.name));
  return (
    indicatorName(by.name) > 0 ||
    (mayStack &&
      scalesDiffer(
        reader,
        by,
        values.filter((column) => reader.facts(column).kind === 'number').slice(-1),
        rows,
      ))
  );
}

/** The one or two further columns with which the keys tell every row apart. */
export function splitRows(
  { reader, given }: Guessing,
  { ids, times, others, values }: Repeating,
): SplitRows | undefined {
  const rows = sampleRows(ids[0]);
  const keys = [...ids, ...times];
  const cells = combinations(keys, rows);
  if (cells === rows.length) return undefined;
  const oftenRepeat = cells <= MOSTLY_APART * rows.length;
  const usable = without(others, ...keys).filter(({ name }) => timeName(name) < WHOLE);
  const measured = (parts: Column[]): Column[] => values ?? without(usable, ...parts);
  const isNamed = ({ name }: Column): boolean => indicatorName(name) > 0 || mayBeIdPart(name);
  const { columns } = reader.table;
  const distance = (column: Column): number => Math.abs(columns.indexOf(column) - columns.indexOf(ids[0]));
  const candidates = usable
    .filter((column) => canNameUnits(reader, column) && timeName(column.name) < 2 && !isUnique(column))
    .sort((a, b) => Number(isNamed(b)) - Number(isNamed(a)) || distance(a) - distance(b))
    .slice(0, MOST_CANDIDATES);
  const tellApart = (parts: Column[]): boolean =>
    measured(parts).length > 0 && combinations([...keys, ...parts], rows) === rows.length;
  /** An outcome, too, may tell a few double rows apart, but it would cut the series of all units into pieces. */
  const completeId = (parts: Column[]): boolean => {
    const areNamed = parts.every(isNamed);
    if (given.id !== undefined || !(areNamed || (oftenRepeat && times.length > 0))) return false;
    if (combinations([...parts, ...times], rows) === rows.length) return false;
    const length = rows.length / combinations([...ids, ...parts], rows);
    return length >= ((areNamed ? 0.6 : 0.85) * cells) / combinations(ids, rows);
  };

  for (const by of candidates.filter((column) => tellApart([column]))) {
    if (oftenRepeat && stacksIndicators(reader, by, ids, measured([by]), rows))
      return asIndicator(reader, ids, by);
    if (completeId([by])) return asIdParts(reader, ids, [by]);
  }
  const nearest = oftenRepeat ? candidates.slice(0, MOST_PAIRED) : [];
  const parts = nearest
    .flatMap((first, j) => nearest.slice(j + 1).map((second) => [first, second]))
    .find((pair) => tellApart(pair) && completeId(pair));
  return parts && asIdParts(reader, ids, parts);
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
