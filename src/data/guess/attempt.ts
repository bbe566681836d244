import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { idColumns } from '../layouts/layout';
import type { Note } from '../note';
import { ROW_NAMES, type Column } from '../table';
import { wantedKind } from './model';
import type { Evidence } from './weights';

export interface Guessing {
  reader: Reader;
  /** The roles that the user has given. */
  given: Columns;
  /** The columns that have no role yet. */
  free: Column[];
  /** The user has asked for this layout, so it need not be likely. */
  insist: boolean;
}

/** One way to read the whole file. */
export interface Reading {
  columns: Columns;
  evidence: Evidence;
  /** The same for readings that would give the same series, such as those by a country's name and by its code. */
  gist: string;
  /** What the user is told if it is the one that is taken. */
  notes: Note[];
}

/** The readings in one layout that fit the file. */
export type Attempt = (guessing: Guessing) => Reading[];

/** The most alternatives that a note offers. */
export const MOST_OFFERED = 6;

/** The item with the highest score above zero. */
export function best<T>(items: T[], score: (item: T) => number): T | undefined {
  let winner: T | undefined;
  let top = 0;
  for (const item of items) {
    const points = score(item);
    if (!(points > top)) continue;
    winner = item;
    top = points;
  }
  return winner;
}

export const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);

export const wantsAmount = (reader: Reader): boolean =>
  ['series', 'curves'].includes(wantedKind(reader) ?? '') || reader.analysis.prepare?.bins !== undefined;

export function givenColumn({ reader, given }: Guessing, role: 'time' | 'subperiod'): Column | undefined {
  const name = given[role];
  return name === undefined ? undefined : reader.column(name);
}

export const givenIds = ({ reader, given }: Guessing): Column[] =>
  idColumns({ columns: given }).map((name) => reader.column(name));

/** As `columns.id` spells them. */
export const idOf = (columns: Column[]): Columns['id'] =>
  columns.length > 1 ? namesOf(columns) : columns.at(0)?.name;

/** Row names are never more than an id. */
export function without(columns: Column[], ...taken: (Column | undefined)[]): Column[] {
  return columns.filter((column) => !taken.includes(column) && column.name !== ROW_NAMES);
}
