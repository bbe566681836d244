import { InputError } from '../../analysis/errors';
import type { Dataset } from '../../data/dataset';
import type { Table } from '../../data/table';
import { csvOf } from '../../tables/csv';
import { excelOf } from '../../tables/excel';
import type { Cell, LongTable } from '../../tables/table';
import { formatCount } from '../../text/numbers';
import type { Memberships } from '../../views/shared/members/listings';
import { dialectOf, joinedTable } from './joined';
import { joinedBelow } from './joined-below';

export type ListingFormat = 'csv' | 'xlsx';

/** A workbook is built whole in memory. Excel's own limits are 1,048,576 rows and 16,384 columns. */
const EXCEL_LIMITS = { cells: 2_000_000, rows: 1_000_000, columns: 4000 };

function workbookOf(title: string, { columns, rows }: LongTable): Promise<Blob> {
  const { cells, rows: mostRows, columns: mostColumns } = EXCEL_LIMITS;
  const most = columns.length > mostColumns ? 0 : Math.min(mostRows, cells / columns.length);
  const all: Cell[][] = [];
  for (const row of rows)
    if (all.push(row) > most)
      throw new InputError(
        `"${title}" is too large for a workbook, which may hold ${formatCount(cells)} cells. Download it as CSV.`,
      );
  return excelOf([{ title, columns, rows: all }], 'interval');
}

export async function listingFile(title: string, table: LongTable, format: ListingFormat): Promise<Blob> {
  return format === 'csv' ? csvOf(table) : workbookOf(title, table);
}

export async function joinedFile(
  table: Table,
  rows: Dataset,
  memberships: Memberships,
  format: ListingFormat,
): Promise<Blob> {
  const laidOut = (file: LongTable): LongTable =>
    rows.analysis.columns.units ? joinedBelow(file, table, rows, memberships) : file;
  return format === 'csv'
    ? csvOf(laidOut(joinedTable(table, rows, memberships)), dialectOf(table, rows.analysis))
    : workbookOf('Data with clusters', laidOut(joinedTable(table, rows, memberships, rows.analysis)));
}
