import type { Exclusion } from '../../analysis/result';
import type { Analysis } from '../../analysis/schema';
import { cellText, type Column, type Table } from '../../data/table';
import type { Dialect } from '../../tables/csv';
import type { Cell, LongTable, TableColumn } from '../../tables/table';
import { membershipCells, membershipColumns, REASON_COLUMN, type Memberships } from './members';

/** Which unit each row of a file belongs to, as in a `Dataset`. */
export interface Rows {
  unitOfRow: Int32Array;
  excluded: Exclusion[];
}

/** A number that a spreadsheet holds without loss. `007` is none. */
const PLAIN_NUMBER = /^-?(?=[\d.]{1,16}$)(0|[1-9]\d{0,14})(\.\d+)?$/;
const ENTRIES_TO_JUDGE_BY = 300;

const entriesOf = (column: Column, most = Infinity): string[] =>
  Array.from({ length: Math.min(most, column.entries) }, (_, entry) => column.text(entry));

/** The file's own separator and decimal mark, so that the joined file opens as the original did. */
export function dialectOf({ source, columns }: Table, { file }: Analysis): Dialect {
  const separator = source.separator === ';' || source.separator === '\t' ? source.separator : ',';
  const texts = columns.flatMap((column) => entriesOf(column, ENTRIES_TO_JUDGE_BY));
  const hasDecimal = (mark: string): boolean =>
    texts.some((text) => /^-?\d+([.,])\d+$/.exec(text)?.[1] === mark);
  const decimalComma = file?.decimal ? file.decimal === ',' : hasDecimal(',') && !hasDecimal('.');
  return { separator, decimalComma: decimalComma && separator !== ',' };
}

function asTyped(column: Column): TableColumn & { cellOf(row: number): Cell } {
  return { label: column.name, cellOf: (row) => cellText(column, row) };
}

function withNumbers(column: Column): ReturnType<typeof asTyped> {
  const texts = entriesOf(column);
  const cells = texts.map((text) => (PLAIN_NUMBER.test(text) ? Number(text) : text));
  const digits = texts.reduce(
    (most, text) => Math.max(most, (PLAIN_NUMBER.exec(text)?.[2]?.length ?? 1) - 1),
    0,
  );
  return { label: column.name, digits, cellOf: (row) => cells[column.entryOfRow[row]] };
}

/**
 * Every row of the user's file, in its order, with the unit's cluster and probabilities or the reason why it has
 * none. For a workbook, `numbersExcept` turns plain numbers into numbers in all columns but those that it names.
 */
export function joinedTable(
  table: Table,
  { unitOfRow, excluded }: Rows,
  memberships: Memberships,
  numbersExcept?: { ids: string[] },
): LongTable {
  const own = table.columns.map((column) =>
    numbersExcept && !numbersExcept.ids.includes(column.name) ? withNumbers(column) : asTyped(column),
  );
  const added = [...membershipColumns(memberships), REASON_COLUMN];
  const taken = new Set(own.map(({ label }) => label));
  let prefix = '';
  while (added.some(({ label }) => taken.has(prefix + label))) prefix += 'new ';
  const blanks = added.slice(1).map(() => null);

  function* rows(): Generator<Cell[]> {
    for (let row = 0; row < table.rows; row++) {
      const unit = unitOfRow[row];
      const result =
        unit >= 0 ? [...membershipCells(memberships, unit), null] : [...blanks, excluded[-1 - unit].reason];
      yield own.map(({ cellOf }) => cellOf(row)).concat(result);
    }
  }
  return {
    columns: [...own, ...added.map((column) => ({ ...column, label: prefix + column.label }))],
    rows: rows(),
  };
}
