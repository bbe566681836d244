import type { FileOptions } from '../analysis/data-options';
import { InputError } from '../analysis/errors';
import type { Analysis } from '../analysis/schema';
import { gatherBytes, openBytes, startsWith, type Watch } from './files/bytes';
import { readDelimited } from './files/delimited';
import type { Contents, Table } from './table';

type ReadBinary = (data: Uint8Array, options: FileOptions, watch: Watch) => Promise<Contents>;

const HEAD = 1 << 18;
const GIVE_A_TABLE = 'Give a CSV, Excel, Stata or SPSS file.';

/** What people drop by mistake, by how the files begin. */
const NOT_TABLES: [signatures: string[], message: string][] = [
  [
    ['\x89PNG', '\xff\xd8\xff', 'GIF87a', 'GIF89a', 'II*\0', 'MM\0*'],
    `The file is a picture, not a table. ${GIVE_A_TABLE}`,
  ],
  [['%PDF-'], `The file is a PDF document, not a table. ${GIVE_A_TABLE}`],
  [
    ['\xd0\xcf\x11\xe0'],
    'The file is an old or a password-protected Office file. Save it as .xlsx without a password, or as CSV.',
  ],
  [['RDX2\n', 'RDX3\n', 'X\n\0\0\0'], "The file holds R's own data. In R, write the table with write.csv."],
  [['PAR1\x15', 'ARROW1\0'], 'The file is in the Parquet or Arrow format. Export it as CSV.'],
  [[`${'\0'.repeat(12)}\xc2\xea\x81\x60`], 'The file is a SAS data set. Export it as CSV, Stata or SPSS.'],
];

function binaryReader(head: Uint8Array): Promise<ReadBinary> | undefined {
  if (startsWith(head, 'PK\x03\x04'))
    return import('./files/workbook').then(({ readWorkbook }) => readWorkbook);
  if (startsWith(head, '$FL2') || startsWith(head, '$FL3'))
    return import('./files/spss').then(({ readSpss }) => readSpss);
  const isOldStata = head[0] >= 102 && head[0] <= 115 && head[1] >= 1 && head[1] <= 2 && head[2] === 1;
  if (isOldStata || startsWith(head, '<stata_dta>'))
    return import('./files/stata').then(({ readStata }) => readStata);
  return undefined;
}

/** Reads a file into columns, by what it holds and not by its name. Of the analysis it uses `file`. */
export async function readTable(
  file: Blob,
  fileName: string,
  analysis: Analysis = {},
  watch: Watch = {},
): Promise<Table> {
  const bytes = await openBytes(file);
  const head = await gatherBytes(bytes(), HEAD);
  const [, refusal] =
    NOT_TABLES.find(([signatures]) => signatures.some((signature) => startsWith(head, signature))) ?? [];
  if (refusal) throw new InputError(refusal);
  const options = analysis.file ?? {};
  const readBinary = await binaryReader(head);
  const contents = readBinary
    ? await readBinary(await gatherBytes(bytes({ signal: watch.signal })), options, watch)
    : await readDelimited(bytes, head, options, watch);
  return { fileName, ...contents };
}
