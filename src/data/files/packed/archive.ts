import { InputError } from '../../../analysis/errors';
import { counted, quote, quoteAll } from '../../../text/wording';
import type { Note } from '../../note';
import { GIVE_A_TABLE } from '../faults';
import { partFixes } from '../parts';
import type { ZipEntry } from './zip';

const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^/]*$|~\$|thumbs\.db$|desktop\.ini$)/i;
const ABOUT_THE_DATA = /read.?me|licen[cs]e|citation|code.?book|dictionary|meta.?data|manifest/i;
const TABLE =
  /\.(csv|tsv|tab|xls[xm]?|ods|dta|z?sav|rds|rda|rdata|parquet|xpt|sas7bdat)(\.(gz|bz2|xz|zst))?$/i;
const PLAIN_TEXT = /\.(txt|dat|data|asc|raw|gz|zip)$/i;

const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The files that may be the table, without what usually comes along with one. */
function likelyTables(files: ZipEntry[]): ZipEntry[] {
  if (files.length === 1) return files;
  const readable = files.filter(({ name }) => TABLE.test(name) || PLAIN_TEXT.test(name));
  const own = readable.filter(({ name }) => !ABOUT_THE_DATA.test(baseName(name)));
  const choices = [own.filter(({ name }) => TABLE.test(name)), own, readable];
  return choices.find(({ length }) => length > 0) ?? [];
}

/** The one table of an archive. Among several, none is guessed: they may be the waves of one panel. */
export function tableInArchive(entries: ZipEntry[], wanted?: string): { entry: ZipEntry; notes: Note[] } {
  const files = entries.filter(({ name }) => !SYSTEM_FILE.test(name));
  const named = files.find(({ name }) => name === wanted);
  if (named) return { entry: named, notes: [] };
  const names = files.map(({ name }) => name);
  if (names.includes('content.xml') || names.includes('xl/workbook.bin'))
    throw new InputError('This kind of spreadsheet cannot be read. Save it as .xlsx or CSV.');
  const tables = likelyTables(files);
  if (tables.length === 0)
    throw new InputError(
      `The zip file holds no table${names.length > 0 ? `, only ${quoteAll(names)}` : ''}. ${GIVE_A_TABLE}`,
    );
  const choices = tables.map(({ name }) => name);
  if (tables.length > 1)
    throw new InputError(
      `The zip file holds ${counted(tables.length, 'table')}: ${quoteAll(choices, 12)}. Name one as file.sheet, or unpack it.`,
      partFixes(choices),
    );
  const [entry] = tables;
  const others = names.filter((name) => name !== entry.name);
  if (others.length === 0) return { entry, notes: [] };
  const message = `${quote(entry.name)} was read. The zip file also holds ${quoteAll(others)}.`;
  const fixes = partFixes(others.filter((name) => TABLE.test(name) || PLAIN_TEXT.test(name)));
  return { entry, notes: [{ message, fixes }] };
}
