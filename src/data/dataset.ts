import type { Fix } from '../analysis/errors';
import type { Exclusion } from '../analysis/result';
import type { GuessedAnalysis } from '../analysis/schema';
import type { Panel } from './panel';

/** One value for each unit, from a column of the file: its first, where the column varies over time. */
export type Attribute =
  | { name: string; kind: 'number'; values: Float64Array }
  | { name: string; kind: 'category'; levels: string[]; codes: Int32Array };

/** Something the user should know about how the file was read, with what one click can do about it. */
export interface Note {
  message: string;
  fixes?: Fix[];
}

/** What preparation learnt from the file (states, cut points, levels, scales), to treat new cases alike. Plain JSON. */
export interface Coding {
  states?: string[];
}

/** A file as one analysis reads it. */
export interface Dataset {
  analysis: GuessedAnalysis;
  panel: Panel;
  /** Of the panel's units, in file order. */
  ids: string[];
  excluded: Exclusion[];
  notes: Note[];
  /** For each data row of the table: its unit, or -1 - k where it belongs to `excluded[k]`. */
  unitOfRow: Int32Array;
  /** The columns that can describe units, read on demand. NaN and -1 are missing. */
  attributes: { name: string; kind: Attribute['kind']; read(): Attribute }[];
  coding: Coding;
}
