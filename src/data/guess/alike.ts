import { quantile, range, variance } from 'd3-array';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { holdsStates, sampleTexts } from './columns';

const SAMPLED_COLUMNS = 40;
const SAMPLED_ROWS = 500;
/** The values of one measure may be so many times larger at one time than at another. */
const GROWTH = 3;

function sampleNumbers(reader: Reader, column: Column): number[] {
  const { numbers } = reader.facts(column);
  return Array.from(column.entryOfRow.subarray(0, SAMPLED_ROWS), (entry) => numbers[entry]).filter(
    Number.isFinite,
  );
}

/** The lower end, the middle and the upper end of some values. */
const spreadOf = (values: number[]): number[] =>
  [0.05, 0.5, 0.95].map((share) => quantile(values, share) ?? NaN);

const statesOf = (reader: Reader, column: Column): string[] =>
  sampleTexts(reader, column).map((text) => text.toLowerCase());

/** Tells whether a column could hold the same measure as a series: the same states, or amounts of its size. */
export function alikeTo(reader: Reader, series: Column[]): (column: Column) => boolean {
  const stride = Math.ceil(series.length / SAMPLED_COLUMNS);
  const sample = series.filter((_, j) => j % stride === 0);
  const areWords = sample.some((column) => reader.facts(column).kind === 'text');
  const states = new Set(
    areWords || holdsStates(reader, sample) ? sample.flatMap((column) => statesOf(reader, column)) : [],
  );
  const [low, , high] = spreadOf(areWords ? [] : sample.flatMap((column) => sampleNumbers(reader, column)));
  return (column) => {
    const { kind } = reader.facts(column);
    if (kind === 'empty') return true;
    const own = statesOf(reader, column);
    const isKnown = 2 * own.filter((state) => states.has(state)).length >= own.length;
    if (areWords || kind === 'text' || (isKnown && states.size > 0)) return isKnown;
    const [least, middle, most] = spreadOf(sampleNumbers(reader, column));
    const reach = high - low;
    const isNear = middle >= low - reach && middle <= high + reach;
    return isNear && most - least <= GROWTH * reach && GROWTH ** 2 * Math.abs(most) >= Math.abs(high);
  };
}

/** Nearly every column could hold what the others do. */
export function areAlike(reader: Reader, columns: Column[]): boolean {
  const sample = columns.slice(0, SAMPLED_COLUMNS);
  const others = (column: Column): Column[] => sample.filter((other) => other !== column);
  const odd = sample.filter((column) => !alikeTo(reader, others(column))(column));
  return 10 * odd.length < sample.length;
}

/** It holds most states of a series and no others, which a covariate seldom does by chance. */
export function sharesStates(reader: Reader, series: Column[], column: Column): boolean {
  if (!holdsStates(reader, series)) return false;
  const states = new Set(series.slice(0, SAMPLED_COLUMNS).flatMap((each) => statesOf(reader, each)));
  const own = statesOf(reader, column);
  const least = reader.facts(column).kind === 'text' ? 2 : Math.max(3, 0.75 * states.size);
  return own.length >= least && own.every((state) => states.has(state));
}

/** The two hold numbers that rise and fall together from unit to unit, as neighbouring periods do. */
export function goesWith(reader: Reader, first: Column, second: Column): boolean {
  const [a, b] = [first, second].map((column) => {
    const { numbers } = reader.facts(column);
    return (row: number): number => numbers[column.entryOfRow[row]];
  });
  const rows = range(Math.min(reader.table.rows, SAMPLED_ROWS)).filter((row) =>
    Number.isFinite(a(row) + b(row)),
  );
  const spread = variance(rows, a)! + variance(rows, b)!;
  return variance(rows, (row) => a(row) - b(row))! < spread / 2;
}
