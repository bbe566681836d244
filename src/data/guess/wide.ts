import { group } from 'd3-array';
import type { Reader } from '../cells/reader';
import { detectStateSeparator, isRuns } from '../layouts/strings';
import type { Column } from '../table';
import { splitName, timesOfNames } from '../time/names';
import { best, holdsStates, holdsTimes, sampleTexts } from './columns';
import { idName, itemStem, sequenceName, stateName } from './names';

/** Columns whose names differ only by a time, in the order of those times. */
export interface Run {
  stem: string;
  columns: Column[];
  times: number[];
  /** The times are years or dates. */
  isDated: boolean;
}

export function findRuns(reader: Reader, free: Column[]): Run[] {
  const byStem = group(free, ({ name }) => splitName(name)?.stem.toLowerCase());
  return [...byStem].flatMap(([stem, columns]) => {
    const times =
      stem !== undefined &&
      columns.length > 1 &&
      timesOfNames(
        columns.map(({ name }) => name),
        reader.analysis.file,
      );
    if (!times) return [];
    // Names of months without a year may run from July to June.
    const values = times.texts.every((text) => !/\d/.test(text)) ? columns.map((_, j) => j) : times.values;
    const order = columns.map((_, j) => j).sort((a, b) => values[a] - values[b]);
    const isDated = times.grain !== 'number' || values.every((year) => year >= 1800 && year <= 2200);
    return [
      {
        stem: times.stem,
        columns: order.map((j) => columns[j]),
        times: order.map((j) => values[j]),
        isDated,
      },
    ];
  });
}

/** `x1`, `x2`, `x3` of numbers are several variables; the same of words are a sequence. */
export function isOverTime(reader: Reader, { stem, columns, isDated }: Run): boolean {
  if (isDated || columns.some((column) => reader.facts(column).kind === 'text')) return true;
  if (holdsStates(reader, columns)) return itemStem(stem) === 0 || /^x$/i.test(stem);
  return columns.length >= (itemStem(stem) > 0 ? 16 : /^v$/i.test(stem) ? 8 : 5);
}

/** Two or more numeric variables side by side, at much the same few times. */
export function lookLikeWaves(reader: Reader, runs: Run[]): boolean {
  const longest = best(runs, ({ columns }) => columns.length);
  if (!longest || longest.columns.length > (holdsStates(reader, longest.columns) ? 5 : 8)) return false;
  const isAlongside = ({ times }: Run): boolean =>
    times.length * 2 > longest.times.length && times.every((time) => longest.times.includes(time));
  const alongside = runs.filter(isAlongside);

  return (
    alongside.length > 1 &&
    alongside.every(({ stem, columns }) => stateName(stem) === 0 && reader.facts(columns[0]).kind !== 'text')
  );
}

/** The numeric variables of each time. */
export function guessWaves(reader: Reader, free: Column[], runs: Run[]): string[][] | undefined {
  const numeric = runs.filter(({ columns }) =>
    columns.every((column) => reader.facts(column).kind !== 'text'),
  );
  if (numeric.length === 0) return undefined;
  const timeOf = new Map(
    numeric.flatMap(({ columns, times }) => columns.map((column, j) => [column, times[j]] as const)),
  );
  // A variable of one wave alone belongs to it if its name ends as the others' do.
  const endingOf = (name: string): string | undefined => /[\s._-]\D{0,4}\d+$/.exec(name)?.[0];
  const timeOfEnding = new Map([...timeOf].map(([{ name }, time]) => [endingOf(name), time]));
  timeOfEnding.delete(undefined);
  const filled = free.filter((column) => reader.facts(column).kind !== 'empty');
  const waves = group(
    filled,
    (column) =>
      timeOf.get(column) ??
      (reader.facts(column).kind === 'number' ? timeOfEnding.get(endingOf(column.name)) : undefined),
  );
  waves.delete(undefined);
  return [...waves].sort(([a], [b]) => a! - b!).map(([, columns]) => columns.map(({ name }) => name));
}

/** Neighbouring columns that hold the same few words, whatever their names. */
export function guessAlikeColumns(reader: Reader, free: Column[]): Column[] | undefined {
  const blocks: Column[][] = [];
  let seen = new Set<string>();
  for (const column of free) {
    const { kind, distinct } = reader.facts(column);
    const values =
      kind === 'text' && distinct <= 50 ? sampleTexts(reader, column).map((text) => text.toLowerCase()) : [];
    if (values.filter((value) => seen.has(value)).length * 2 <= values.length) {
      blocks.push([]);
      seen = new Set();
    }
    blocks.at(-1)!.push(column);
    for (const value of values) seen.add(value);
  }
  return best(blocks, ({ length }) => (length >= 3 && length * 2 >= free.length ? length : 0));
}

export function guessStrings(reader: Reader, free: Column[]): Column | undefined {
  return best(free, (column) => {
    const named = sequenceName(column.name);
    const { kind, distinct } = reader.facts(column);
    if (idName(column.name) > 0 || (named === 0 && (kind !== 'text' || holdsTimes(reader, column)))) return 0;
    const separator = reader.analysis.file?.stateSeparator ?? detectStateSeparator(column);
    if (separator === undefined) return 0;
    const texts = sampleTexts(reader, column);
    const pieces = texts.flatMap((text) => text.split(separator));
    const meanLength = pieces.length / texts.length;
    // Words, too, are made of letters, and phrases of words: but series are many, and repeat a few states.
    const mayBeWords = ['', ' ', '_'].includes(separator);
    const areWords =
      distinct <= 8 ||
      new Set(pieces).size > pieces.length / 8 ||
      (separator === '' && /\p{Lu}\p{Ll}/u.test(texts[0]));
    return named > 0 || texts.some(isRuns) || (meanLength >= 2.5 && !(mayBeWords && areWords))
      ? 1 + named + meanLength / 100
      : 0;
  });
}
