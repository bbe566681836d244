import { sum } from 'd3-array';
import type { FileOptions } from '../../../analysis/data-options';
import { InputError } from '../../../analysis/errors';
import { counted, quoteAll } from '../../../text/wording';
import { LIMITS } from '../../limits';
import type { Note } from '../../note';
import type { Contents } from '../../table';
import { stage, type Watch } from '../bytes';
import { noteOtherParts, partFixes, partNamed } from '../parts';
import type { Book, SheetPart } from './book';
import { readSheet, type Sheet } from './sheet';
import { tableOfSheet } from './sheet-table';
import { cellTextOf } from './values';

export { workbookIn } from './book';

/** The share of the progress that parsing the XML takes. */
const PARSING = 0.8;

const cellsOf = ({ rows, columns }: Sheet): number => rows.length * columns.size;

/** Hands out the progress of parsing to one part after another, by its size. */
function stagesBySize(watch: Watch, total: number): (size: number) => Watch {
  if (total > LIMITS.workbookBytes)
    throw new InputError(
      `The workbook unpacks to more than ${counted(LIMITS.workbookBytes / 1e6)} MB, which is the limit. Save the sheet as CSV.`,
    );
  let done = 0;
  return (size) => {
    done += size;
    return stage(watch, (PARSING * (done - size)) / total, (PARSING * done) / total);
  };
}

function noteHidden(sheets: SheetPart[]): Note[] {
  const names = sheets.filter(({ isHidden }) => isHidden).map(({ name }) => name);
  if (names.length === 0) return [];
  const message = `Passed over what the workbook hides: ${quoteAll(names)}. file.sheet reads a hidden sheet.`;
  return [{ message, fixes: partFixes(names) }];
}

export async function readWorkbook(book: Book, options: FileOptions, watch: Watch): Promise<Contents> {
  const candidates =
    options.sheet === undefined
      ? book.sheets.filter(({ isHidden }) => !isHidden)
      : [partNamed(book.sheets, options.sheet, 'sheet')];
  const stringsSize = book.strings?.size ?? 0;
  const nextStage = stagesBySize(watch, stringsSize + sum(candidates, ({ part }) => part.size));
  const cellText = await cellTextOf(book, nextStage(stringsSize));
  let largest: Sheet | undefined;
  const filled: string[] = [];
  for (const candidate of candidates) {
    const sheet = await readSheet(candidate, cellText, nextStage(candidate.part.size));
    if (cellsOf(sheet) === 0) continue;
    filled.push(sheet.name);
    if (!largest || cellsOf(sheet) > cellsOf(largest)) largest = sheet;
  }
  if (!largest) {
    const others = book.sheets.filter((sheet) => !candidates.includes(sheet)).map(({ name }) => name);
    const advice =
      others.length > 0
        ? `Name another as file.sheet: ${quoteAll(others)}.`
        : 'Choose a file that holds a table.';
    const which = options.sheet === undefined ? 'Every sheet that the workbook shows' : 'That sheet';
    throw new InputError(`${which} is empty. ${advice}`, partFixes(others));
  }

  const { name } = largest;
  const table = await tableOfSheet(largest, options, stage(watch, PARSING, 1));
  const others = filled.filter((other) => other !== name);
  if (options.sheet === undefined)
    table.notes.push(...noteOtherParts(name, others, 'sheet'), ...noteHidden(book.sheets));
  const offered = book.sheets.filter((sheet) => !candidates.includes(sheet) || filled.includes(sheet.name));
  return { ...table, source: { ...table.source, sheets: offered.map((sheet) => sheet.name) } };
}
