import { InputError } from '../../../analysis/errors';
import { startsWith } from '../bytes';
import { Cursor } from '../cursor';

/** A vector whose items are read when they are asked for. */
export type Items = (index: number) => number;

/** The numbers and texts of a serialised stream, in whichever of R's forms it was written. */
export interface Input {
  cursor: Cursor;
  int(): number;
  ints(length: number): Items;
  doubles(length: number): { at: Items; bitsAt(index: number): bigint };
  /** Of a text. */
  bytes(length: number): Uint8Array;
  skipRaw(length: number): void;
}

export const NA_INTEGER = -(2 ** 31);

function binaryInput(cursor: Cursor): Input {
  const { littleEndian } = cursor;
  const view = (size: number): DataView => {
    const bytes = cursor.bytes(size);
    return new DataView(bytes.buffer, bytes.byteOffset, size);
  };
  return {
    cursor,
    int: () => cursor.int32(),
    ints(length) {
      const items = view(4 * length);
      return (index) => items.getInt32(4 * index, littleEndian);
    },
    doubles(length) {
      const items = view(8 * length);
      return {
        at: (index) => items.getFloat64(8 * index, littleEndian),
        bitsAt: (index) => items.getBigInt64(8 * index, littleEndian),
      };
    },
    bytes: (length) => cursor.bytes(length),
    skipRaw: (length) => void cursor.skip(length),
  };
}

const LINE_FEED = 10;
const RETURN = 13;
const BACKSLASH = 92;
const ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));
const LONGEST_NUMBER = 40;

/** With `ascii = TRUE`, each number and text is a line, and texts have the escapes of C. */
function asciiInput(cursor: Cursor): Input {
  const line = (): string => {
    let text = '';
    for (let byte = cursor.unsigned(1); byte !== LINE_FEED; byte = cursor.unsigned(1)) {
      if (byte !== RETURN) text += String.fromCharCode(byte);
      cursor.check(text.length <= LONGEST_NUMBER);
    }
    return text;
  };
  const int = (): number => {
    const text = line();
    cursor.check(/^(NA|-?\d{1,10})$/.test(text));
    return text === 'NA' ? NA_INTEGER : Number(text);
  };
  const double = (): number => {
    const text = line();
    if (/^-?0x/.test(text))
      throw new InputError('The R file has its numbers in hexadecimal. Save it again without "ascii = NA".');
    const value = Number(text.replace('Inf', 'Infinity'));
    cursor.check(text !== '' && (!Number.isNaN(value) || /^Na?[AN]$/.test(text)));
    return value;
  };
  const character = (): number => {
    const byte = cursor.unsigned(1);
    if (byte !== BACKSLASH) return byte;
    const next = cursor.ascii(1);
    if (next >= '0' && next <= '7') return parseInt(next + cursor.ascii(2), 8);
    return ESCAPES.get(next) ?? next.charCodeAt(0);
  };
  cursor.at--;
  line();
  return {
    cursor,
    int,
    ints(length) {
      const items = cursor.list(length, 2, int);
      return (index) => items[index];
    },
    doubles(length) {
      const items = Float64Array.from(cursor.list(length, 2, double));
      const bits = new BigInt64Array(items.buffer);
      return { at: (index) => items[index], bitsAt: (index) => bits[index] };
    },
    bytes(length) {
      const bytes = Uint8Array.from(cursor.list(length, 1, character));
      cursor.check(line() === '');
      return bytes;
    },
    skipRaw: (length) => void cursor.list(length, 2, line),
  };
}

/** Leaves the input at the version of the stream. */
export function openInput(data: Uint8Array): { input: Input; isWorkspace: boolean } {
  const cursor = new Cursor(data, 'R');
  const isWorkspace = startsWith(data, 'RD');
  if (isWorkspace) cursor.skip(data.indexOf(LINE_FEED) + 1);
  const [form] = cursor.ascii(2);
  cursor.check('XAB'.includes(form));
  cursor.littleEndian = form === 'B' && data[cursor.at] !== 0;
  return { input: form === 'A' ? asciiInput(cursor) : binaryInput(cursor), isWorkspace };
}
