import type { Note } from './note';

/** The name given to a first column without one, as R and pandas write it. */
export const ROW_NAMES = '(row names)';

/**
 * The cells of a column, as typed. Each row points to an entry, so work is done once for a text, however many
 * rows hold it. The first few hundred entries are distinct; in a column of very many values, later ones may repeat.
 */
export interface Column {
  /** Unique in its table. */
  name: string;
  entryOfRow: Uint8Array | Uint16Array | Uint32Array;
  entries: number;
  text(entry: number): string;
  /** Where cells are shown as their value labels: the number behind each label. */
  codes?: Map<string, number>;
  /** The label of each number that has one and occurs, also where cells are shown as numbers. */
  labels?: Map<number, string>;
  /** Of an R factor whose levels someone put in order: the place of each, from 1. */
  levels?: Map<string, number>;
}

/** How a file turned out to be written. */
export interface Source {
  format: 'text' | 'workbook' | 'stata' | 'spss' | 'r' | 'parquet' | 'sas';
  separator?: string;
  encoding?: string;
  /** The row that names the columns, or 0. */
  header?: number;
  /** The part that was read, of a file that may hold several tables. */
  sheet?: string;
  sheets?: string[];
}

export interface Table {
  fileName: string;
  /** Data rows: titles, headers, blank rows and footnotes are not among them. */
  rows: number;
  columns: Column[];
  source: Source;
  notes: Note[];
  /** The data rows that follow a row of empty cells, once for each. Row numbers that serve as ids count those. */
  afterEmptyRow: number[];
  /** The number that a spreadsheet shows beside a data row. */
  lineOf(row: number): number;
}

/** What the reader of a format gives. */
export type Contents = Omit<Table, 'fileName'>;

export function cellText(column: Column, row: number): string {
  return column.text(column.entryOfRow[row]);
}

/** The cells of a data row, as typed. */
export function rowTexts(table: Table, row: number): string[] {
  return table.columns.map((column) => cellText(column, row));
}
