import { unzipSync, zipSync } from 'fflate';
import readSheets, { type CellValue, type Sheet } from 'read-excel-file/universal';
import type { FileOptions } from '../../analysis/data-options';
import { didYouMean, InputError } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import { LIMITS } from '../limits';
import type { Contents } from '../table';
import type { Watch } from './bytes';
import { damaged } from './cursor';
import { momentText } from './labelled';
import { TableBuilder } from './table-builder';

const AS_CSV = 'Save the sheet as CSV, which may be larger.';

function unpack(data: Uint8Array): Record<string, Uint8Array> {
  const names: string[] = [];
  let size = 0;
  let parts: Record<string, Uint8Array>;
  try {
    parts = unzipSync(data, {
      filter: ({ name, originalSize }) =>
        names.push(name) > 0 &&
        /^xl\/.*\.(xml|rels)$/.test(name) &&
        (size += originalSize) <= LIMITS.workbookBytes,
    });
  } catch {
    throw damaged('Excel');
  }
  if (size > LIMITS.workbookBytes)
    throw new InputError(
      `The workbook unpacks to more than ${LIMITS.workbookBytes / 1e6} MB, which is the limit. ${AS_CSV}`,
    );
  if (names.includes('xl/workbook.xml')) return parts;
  throw new InputError(
    names.includes('content.xml') || names.includes('xl/workbook.bin')
      ? 'This kind of spreadsheet cannot be read. Save it as .xlsx or CSV.'
      : 'The file is a zip archive, not a workbook. Unpack it, and give the table that is in it.',
  );
}

/** The library fills the whole rectangle up to a sheet's last cell, however empty it is. */
function refuseVastSheet(xml: Uint8Array): void {
  let [rows, letters] = [0, ''];
  for (const [, column, row] of new TextDecoder()
    .decode(xml)
    .matchAll(/\br="([A-Z]{1,9})(\d+)"[^>]{0,200}(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    if (column.length > letters.length || (column.length === letters.length && column > letters))
      letters = column;
  }
  const columns = [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);
  if (rows * columns > LIMITS.workbookCells)
    throw new InputError(
      `A sheet reaches as far as the cell ${letters}${rows}, which is past the limit. Delete any stray cells. ${AS_CSV}`,
    );
}

function textOf(cell: CellValue | null): string {
  if (cell instanceof Date) return momentText(cell.getTime() / 1000);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  // Excel shows 15 digits; the rest is the noise of binary fractions.
  return typeof cell === 'number' && !Number.isInteger(cell)
    ? String(Number(cell.toPrecision(15)))
    : String(cell ?? '');
}

function chooseSheet(sheets: Sheet[], wanted?: string): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  const size = ({ data }: Sheet): number => data.length * (data[0]?.length ?? 0);
  if (wanted === undefined) return sheets.reduce((best, sheet) => (size(sheet) > size(best) ? sheet : best));
  if (names.includes(wanted)) return sheets[names.indexOf(wanted)];
  throw new InputError(
    `The workbook has no sheet ${quote(wanted)}.${didYouMean(wanted, names) || ` Its sheets are ${quoteAll(names, 12)}.`}`,
    sheetFixes(names),
  );
}

function sheetFixes(names: string[]): InputError['fixes'] {
  return names.slice(0, 6).map((sheet) => ({
    label: `Read ${sheet}`,
    change: { model: undefined, columns: undefined, file: { sheet } },
  }));
}

export async function readWorkbook(data: Uint8Array, options: FileOptions, watch: Watch): Promise<Contents> {
  const parts = unpack(data);
  for (const [name, xml] of Object.entries(parts)) if (name.includes('/worksheets/')) refuseVastSheet(xml);
  // Packed parts would be inflated in workers of the library's own, which the page's security policy forbids.
  const stored = zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
  const sheets = await readSheets(stored, { trim: false }).catch(() => []);
  if (sheets.length === 0) throw damaged('Excel');
  watch.signal?.throwIfAborted();

  const { sheet, data: rows } = chooseSheet(sheets, options.sheet);
  const margin = rows.reduce(
    (least, row) => Math.min(least, row.findIndex((cell) => cell !== null) >>> 0),
    Infinity,
  );
  const builder = new TableBuilder(options.header);
  for (const row of rows) builder.add(row.slice(margin).map(textOf));
  const filled = sheets.filter((other) => other.data.length > 0).map((other) => other.sheet);
  const table = builder.finish({ format: 'workbook', sheet, sheets: filled });
  const others = filled.filter((name) => name !== sheet);
  if (options.sheet === undefined && others.length > 0)
    table.notes.push({
      message: `The largest sheet, ${quote(sheet)}, was read. The workbook also has ${quoteAll(others)}.`,
      fixes: sheetFixes(others),
    });
  return table;
}
