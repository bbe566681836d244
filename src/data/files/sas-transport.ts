import type { FileOptions } from '../../analysis/data-options';
import type { Contents } from '../table';
import { startsWith, type Watch } from './bytes';
import { Cursor } from './cursor';
import { readInEncoding, type Decode } from './declared-encoding';
import { choosePart } from './parts';
import { momentText, SECONDS_1960_TO_1970, SECONDS_A_DAY, unpadded } from './value-texts';
import { readVariables } from './variables';

// A transport (XPORT) file is a run of 80-byte records: headers, then for each data set its fields and its rows.

interface Field {
  name: string;
  isNumber: boolean;
  size: number;
  format: string;
}

interface Member {
  name: string;
  fields: Field[];
  rows: number;
  cells: number;
  body: Uint8Array;
}

const RECORD = 80;
const HEADER = 'HEADER RECORD*******';
const BLANK = 32;
const MOMENT_FORMATS =
  /^(DATETIME|DATEAMPM|MDYAMPM|NLDATM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(E|B|IS)8601D[TNZ])/;
const DATE_FORMATS =
  /^(DATE$|NLDATE|(E|B|IS)8601DA|(YYMMDD|MMDDYY|DDMMYY|MMYY|YYMM|YYQR?)[BCDNPS]?$|MONYY|YYMON|WORDDAT|WEEKDAT|JULIAN|EURDFD[DE]|YEAR$)/;

/** Moves to the next header of a kind, or to the end of the file. */
function seekHeader(cursor: Cursor, data: Uint8Array, kind: string): void {
  while (
    cursor.left > 0 &&
    !(data[cursor.at] === HEADER.charCodeAt(0) && startsWith(data, HEADER + kind, cursor.at))
  )
    cursor.skip(RECORD);
}

/** Gives the numbers that end it. */
function readHeader(cursor: Cursor, kind: string): string {
  const record = cursor.ascii(RECORD);
  cursor.check(record.startsWith(HEADER + kind));
  return record.slice(48);
}

function readField(cursor: Cursor, hasLongNames: boolean, decode: Decode): Field {
  const [type, , size] = cursor.list(4, 2, () => cursor.int16());
  const isNumber = type === 1;
  cursor.check(isNumber ? size >= 2 && size <= 8 : type === 2 && size > 0);
  const shortName = unpadded(cursor.bytes(8));
  cursor.skip(40);
  const format = cursor
    .ascii(8)
    .replace(/[\d. \0]+$/, '')
    .toUpperCase();
  cursor.skip(24);
  const longName = unpadded(cursor.bytes(hasLongNames ? 32 : 0));
  return { name: decode(longName.length > 0 ? longName : shortName), isNumber, size, format };
}

/** Blanks fill the last record up, and may be as long as a few rows. */
function countRows(body: Uint8Array, rowSize: number): number {
  let rows = Math.floor(body.length / rowSize);
  const isPadding = (from: number): boolean =>
    body.length - from < RECORD && body.subarray(from).every((byte) => byte === BLANK);
  while (rows > 0 && isPadding((rows - 1) * rowSize)) rows--;
  return rows;
}

function readMember(cursor: Cursor, data: Uint8Array, decode: Decode): Member {
  const hasLongNames = startsWith(data, `${HEADER}MEMBV8`, cursor.at);
  const fieldSize = Number(readHeader(cursor, 'MEMB').slice(26, 30));
  cursor.check(fieldSize === 140 || fieldSize === 136);
  readHeader(cursor, 'DSC');
  const name = decode(unpadded(cursor.bytes(2 * RECORD).subarray(8, hasLongNames ? 40 : 16)));
  const width = Number(readHeader(cursor, 'NAM').slice(0, 10));
  const fields = cursor.list(width, fieldSize, () => readField(cursor.part(fieldSize), hasLongNames, decode));
  cursor.check(fields.length > 0);
  cursor.skip(cursor.left % RECORD);
  seekHeader(cursor, data, 'OBS');
  const declaredRows = Number(readHeader(cursor, 'OBS').slice(0, 15));

  const start = cursor.at;
  seekHeader(cursor, data, 'MEMB');
  const body = data.subarray(start, cursor.at);
  const rowSize = fields.reduce((sum, { size }) => sum + size, 0);
  const rows = hasLongNames && declaredRows > 0 ? declaredRows : countRows(body, rowSize);
  cursor.check(rows * rowSize <= body.length && unpadded(body.subarray(rows * rowSize)).length === 0);
  return { name, fields, rows, cells: rows * width, body };
}

/** IBM's floating point has a sign, a power of 16 and a fraction. A missing value is one character and zeros. */
function ibmNumber(bytes: Uint8Array): number {
  let fraction = 0;
  for (let at = bytes.length - 1; at > 0; at--) fraction = (fraction + bytes[at]) / 256;
  if (fraction === 0) return /[._A-Z]/.test(String.fromCharCode(bytes[0])) ? NaN : 0;
  return (bytes[0] & 0x80 ? -fraction : fraction) * 2 ** (4 * ((bytes[0] & 0x7f) - 64));
}

function numberWriter({ format }: Field): (value: number) => string {
  if (MOMENT_FORMATS.test(format)) return (seconds) => momentText(seconds - SECONDS_1960_TO_1970);
  if (DATE_FORMATS.test(format)) return (days) => momentText(days * SECONDS_A_DAY - SECONDS_1960_TO_1970);
  // The last digits are the noise of converting between two kinds of floating point.
  return (value) => String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}

function cellReader(field: Field, cursor: Cursor, decode: Decode): () => string {
  if (!field.isNumber) return () => decode(unpadded(cursor.bytes(field.size)));
  const write = numberWriter(field);
  return () => {
    const value = ibmNumber(cursor.bytes(field.size));
    return Number.isNaN(value) ? '' : write(value);
  };
}

async function readLibrary(
  data: Uint8Array,
  decode: Decode,
  { sheet }: FileOptions,
  watch: Watch,
): Promise<Contents> {
  const file = new Cursor(data, 'SAS transport');
  file.littleEndian = false;
  file.check(data.length % RECORD === 0);
  file.skip(3 * RECORD);
  const members = [readMember(file, data, decode)];
  while (file.left > 0) members.push(readMember(file, data, decode));
  const { part, notes, source } = choosePart(members, sheet, 'data set');
  const cursor = new Cursor(part.body, 'SAS transport');
  const readers = part.fields.map((field) => cellReader(field, cursor, decode));
  let row = 0;
  const table = await readVariables(
    {
      variables: part.fields,
      next: () => (row++ < part.rows ? readers.map((read) => read()) : null),
      fraction: () => row / part.rows,
    },
    { format: 'sas', ...source },
    watch,
  );
  return { ...table, notes };
}

export function readSasTransport(data: Uint8Array, options: FileOptions, watch: Watch): Promise<Contents> {
  return readInEncoding(undefined, options, (decode) => readLibrary(data, decode, options, watch));
}
