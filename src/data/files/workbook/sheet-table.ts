import { extent } from 'd3-array';
import type { FileOptions } from '../../../analysis/data-options';
import { counted } from '../../../text/wording';
import type { Note } from '../../note';
import { cellText, type Contents } from '../../table';
import { pause, type Watch } from '../bytes';
import { findHeader } from '../header';
import { TableBuilder } from '../table-builder';
import { withoutDayZero } from './clocks';
import { joinHeaderRows, MergeFiller } from './merges';
import { addressOf, type Merge, type Sheet } from './sheet';

const HEAD = 250;
const CELLS_BETWEEN_PAUSES = 1 << 18;

/** Every row down to the last that holds something, from the column `margin` on. */
function* recordsOf({ rows, columns }: Sheet, margin: number, width: number): Generator<string[]> {
  const placed = [...columns];
  let filled = 0;
  for (let row = 0; filled < rows.length; row++) {
    const record = new Array<string>(width).fill('');
    if (rows[filled] === row) {
      for (const [place, column] of placed) record[place - margin] = cellText(column, filled);
      filled++;
    }
    yield record;
  }
}

function shifted({ from, to }: Merge, columns: number): Merge {
  return { from: { ...from, column: from.column + columns }, to: { ...to, column: to.column + columns } };
}

function noteMerges(filled: Set<Merge>, margin: number): Note[] {
  const [first] = filled;
  if (!first) return [];
  const { from, to } = shifted(first, margin);
  const message = `Found ${counted(filled.size, 'range')} of merged cells, the first at ${addressOf(from)}:${addressOf(to)}. Each cell of a range was given its value.`;
  return [{ message }];
}

function noteUnseen({ hiddenRows, unworked: { cells, first } }: Sheet): Note[] {
  const messages = [
    hiddenRows > 0 && `The sheet hides or filters out ${counted(hiddenRows, 'row')}. All rows were read.`,
    first &&
      `Found ${counted(cells, 'formula')} without a result, the first in ${addressOf(first)}, and took them as empty. Open the file in Excel and save it, to work them out.`,
  ];
  return messages.flatMap((message) => (message ? [{ message }] : []));
}

function firstDataRow(head: string[][], header: number | undefined): number {
  if (header !== undefined) return header;
  const { at, isHeader } = findHeader(head);
  return isHeader ? at + 1 : at;
}

/** Finds the table on a sheet, as in a text file. `header` is its row from 1, where the user has given that. */
export async function tableOfSheet(
  sheet: Sheet,
  { header, captions }: FileOptions,
  watch: Watch,
): Promise<Contents> {
  const [margin = 0, lastColumn = 0] = extent(sheet.columns.keys());
  const width = lastColumn - margin + 1;
  const merges = sheet.merges.map((merge) => shifted(merge, -margin));
  const head: string[][] = [];
  for (const record of recordsOf(sheet, margin, width)) if (head.push(record) === HEAD) break;
  const joined = header === undefined ? joinHeaderRows(head, merges) : undefined;
  const headerLine = joined === undefined ? header : joined + 1;
  const firstRow = firstDataRow(head, headerLine);

  const filler = new MergeFiller(merges.filter(({ from }) => from.row >= firstRow));
  const builder = new TableBuilder(headerLine, captions);
  const rowsBetweenPauses = Math.ceil(CELLS_BETWEEN_PAUSES / width);
  for (const own of recordsOf(sheet, margin, width)) {
    const row = builder.lines;
    const record = head[row] ?? own;
    filler.fill(record, row);
    builder.add(record);
    if (builder.lines % rowsBetweenPauses === 0) await pause(watch, row / sheet.rows.at(-1)!);
  }
  const table = builder.finish({ format: 'workbook', sheet: sheet.name });
  if (joined !== undefined)
    table.notes.push({ message: `The columns are named from rows ${joined} and ${joined + 1} together.` });
  table.notes.push(...noteMerges(filler.filled, margin), ...noteUnseen(sheet));
  return { ...table, columns: withoutDayZero(table.columns) };
}
