import { ROW_NUMBER } from '../../analysis/data-options';
import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { ROW_NAMES, type Column } from '../table';
import { wantedKind } from './model';

export interface Guessing {
  reader: Reader;
  /** The roles that the user has given. */
  given: Columns;
  /** The columns that have no role yet. */
  free: Column[];
  /** The user has asked for this layout, so it need not be likely. */
  insist: boolean;
}

/** Tries one layout, and gives all the roles if it fits. */
export type Attempt = (guessing: Guessing) => Columns | undefined;

/** The item with the highest score above zero. */
export function best<T>(items: T[], score: (item: T) => number): T | undefined {
  let [winner, top]: [T | undefined, number] = [undefined, 0];
  for (const item of items) {
    const points = score(item);
    if (points > top) [winner, top] = [item, points];
  }
  return winner;
}

export const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);

export const wantsAmount = (reader: Reader): boolean =>
  wantedKind(reader) === 'series' || reader.analysis.prepare?.bins !== undefined;

export function givenColumn(
  { reader, given }: Guessing,
  role: 'id' | 'time' | 'subperiod',
): Column | undefined {
  const [name] = [given[role]].flat();
  return name === undefined || name === ROW_NUMBER ? undefined : reader.column(name);
}

/** Row names are never more than an id. */
export function without(columns: Column[], ...taken: (Column | undefined)[]): Column[] {
  return columns.filter((column) => !taken.includes(column) && column.name !== ROW_NAMES);
}
