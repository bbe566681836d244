import Papa from 'papaparse';
import { isEstimate, type Cell, type LongTable } from './table';

type Field = string | number | null;

const ROWS_AT_ONCE = 5000;
const ESTIMATE_PARTS = ['mean', 'sd', 'q025', 'q975'] as const;

/** A signed number in any spelling, perhaps with its spread in brackets, or a lone sign. */
const SIGNED_NUMBER = / *[+-](?:[\d.,' ]*(?:e[+-]?\d+)?%?|inf|infinity)(?: [([][-\d., ]*[)\]]†?)?$/;
/** Text that a spreadsheet would run. */
const FORMULA = new RegExp(`^(?!${SIGNED_NUMBER.source})(?:[\\t\\r]|\\s*[=+\\-@])`, 'i');

export interface Dialect {
  separator: string;
  decimalComma: boolean;
}

const PLAIN: Dialect = { separator: ',', decimalComma: false };

/** A column that holds estimates becomes one for each of their numbers. */
interface Spread {
  estimates: boolean;
  priorOnly: boolean;
}

function* batchesOf(rows: Iterable<Cell[]>): Generator<Cell[][]> {
  let batch: Cell[][] = [];
  for (const row of rows)
    if (batch.push(row) === ROWS_AT_ONCE) {
      yield batch;
      batch = [];
    }
  yield batch;
}

function spreadOf(rows: Cell[][], column: number): Spread {
  const estimates = rows.map((row) => row[column] ?? null).filter(isEstimate);
  return { estimates: estimates.length > 0, priorOnly: estimates.some((cell) => cell.priorOnly) };
}

function headerOf(label: string, { estimates, priorOnly }: Spread): string[] {
  if (!estimates) return [label];
  return [...ESTIMATE_PARTS, ...(priorOnly ? ['prior only'] : [])].map((part) => `${label} ${part}`.trim());
}

function fieldOf(cell: Cell): Field {
  if (isEstimate(cell)) return `${cell.mean} (${cell.sd})`;
  return Number.isNaN(cell) ? null : cell;
}

function withDecimalComma(field: Field): Field {
  return typeof field === 'number' ? String(field).replace('.', ',') : field;
}

function fieldsOf(row: Cell[], spreads: Spread[]): Field[] {
  const fields: Field[] = [];
  spreads.forEach(({ estimates, priorOnly }, column) => {
    const cell = row[column] ?? null;
    if (!estimates) fields.push(fieldOf(cell));
    else if (isEstimate(cell)) fields.push(...ESTIMATE_PARTS.map((part) => fieldOf(cell[part])));
    else fields.push(fieldOf(cell), null, null, null);
    if (priorOnly) fields.push(isEstimate(cell) ? String(cell.priorOnly === true) : null);
  });
  return fields;
}

/**
 * UTF-8, at full precision. Text that a spreadsheet would run gets a leading apostrophe. The byte
 * order mark, without which Excel garbles accents, is written only where there are any.
 */
export function csvOf({ columns, rows }: LongTable, { separator, decimalComma } = PLAIN): Blob {
  const parts: Blob[] = [];
  let isAscii = true;
  const write = (lines: Field[][]): void => {
    if (lines.length === 0) return;
    const spelt = decimalComma ? lines.map((line) => line.map(withDecimalComma)) : lines;
    const text = Papa.unparse(spelt, { delimiter: separator, newline: '\n', escapeFormulae: FORMULA });
    isAscii &&= !/[\u0080-\uffff]/.test(text);
    parts.push(new Blob([text, '\n']));
  };
  let spreads: Spread[] | undefined;
  for (const batch of batchesOf(rows)) {
    if (!spreads) {
      spreads = columns.map((_, column) => spreadOf(batch, column));
      write([spreads.flatMap((spread, column) => headerOf(columns[column].label, spread))]);
    }
    write(batch.map((row) => fieldsOf(row, spreads!)));
  }
  return new Blob(isAscii ? parts : ['\ufeff', ...parts], { type: 'text/csv' });
}

/** Cells apart by tabs, which is what a spreadsheet takes from the clipboard. */
export function tabSeparated(lines: string[][]): string {
  return Papa.unparse(lines, { delimiter: '\t', newline: '\n', escapeFormulae: FORMULA });
}
