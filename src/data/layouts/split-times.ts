import { InputError, RoleError } from '../../analysis/errors';
import { quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import type { Column } from '../table';
import { monthNamed, WEEK_NUMBERS, type Grain } from '../time/spellings';
import type { RowTimes } from './row-times';

const WEEK = /week|wk|woche|semaine|^kw$/i;

/** The week, month or quarter of each row that has a year. */
function readParts(reader: Reader, yearColumn: Column, column: Column): Float64Array {
  const hasNoYear = reader.facts(yearColumn).missing;
  const { missing } = reader.facts(column);
  const parts = Float64Array.from(missing, (_, entry) => {
    const text = clean(column.text(entry));
    const typed = (monthNamed(text) ?? Number(/^\D?(\d\d?)(\.0+)?$/.exec(text)?.[1]) - 1) + 1;
    return Number.isNaN(typed) ? (column.codes?.get(text) ?? NaN) : typed;
  });
  const countsWeeks = WEEK.test(column.name);
  const isPart = (part: number): boolean =>
    countsWeeks ? part >= 0 && part < WEEK_NUMBERS : part >= 1 && part <= 12;
  return Float64Array.from(column.entryOfRow, (entry, row) => {
    if (missing[entry] || hasNoYear[yearColumn.entryOfRow[row]]) return NaN;
    if (isPart(parts[entry])) return parts[entry];
    const text = clean(column.text(entry));
    throw new InputError(
      `${reader.place(column, entry)} holds ${quote(text)}, which is not ${countsWeeks ? 'a week' : 'a month or a quarter'}. Correct it, or list it under "missing".`,
      [reader.missingFix(text, [column])],
    );
  });
}

/** How many parts a year has, and the number of the first. */
function partsOfYear(
  name: string,
  parts: Float64Array[],
  expected?: Grain,
): { grain: Grain; count: number; first: number } {
  if (WEEK.test(name)) return { grain: 'weekOfYear', count: WEEK_NUMBERS, first: 0 };
  if (expected === 'month' || /^m|mon/i.test(name) || parts.some((own) => own.some((part) => part > 4)))
    return { grain: 'month', count: 12, first: 1 };
  const areHalves = /half|semester/i.test(name) && parts.every((own) => !own.some((part) => part > 2));
  return areHalves ? { grain: 'half', count: 2, first: 1 } : { grain: 'quarter', count: 4, first: 1 };
}

/** Years in one column, and weeks, months or quarters in another: once for a time, twice for a spell. */
export function readSplitTimes(
  reader: Reader,
  pairs: [year: Column, part: Column][],
  expected?: Grain,
): RowTimes {
  const parts = pairs.map(([year, part]) => readParts(reader, year, part));
  const { grain, count, first } = partsOfYear(pairs[0][1].name, parts, expected);
  const found = new Map<number, number>();
  const timeOfRow = pairs.map(([year], j) => {
    const years = reader.numbers(year);
    return Int32Array.from(year.entryOfRow, (entry, row) => {
      const value = years[entry] * count + parts[j][row] - first;
      if (Number.isNaN(value)) return -1;
      if (!found.has(value)) found.set(value, found.size);
      return found.get(value)!;
    });
  });
  if (found.size === 0)
    throw new RoleError(`No row has both ${pairs[0].map(({ name }) => quote(name)).join(' and ')}.`);
  return { times: { grain, values: [...found.keys()] }, timeOfRow };
}
