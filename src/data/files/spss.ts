import { unzlibSync } from 'fflate';
import type { FileOptions } from '../../analysis/data-options';
import { counted, quoteAll } from '../../text/wording';
import { refusePast } from '../limits';
import type { Note } from '../note';
import type { Contents } from '../table';
import { TOO_LARGE, type Watch } from './bytes';
import { Cursor } from './cursor';
import { encodingNamed, readInEncoding, type Decode } from './declared-encoding';
import { damaged, isDecoderFault } from './faults';
import { readSpssDictionary, type SpssDictionary, type SpssVariable } from './spss-dictionary';
import { momentText, unpadded } from './value-texts';
import { readVariables } from './variables';

/** A variable with its full name. A string of over 255 bytes has several segments. */
type Named = SpssVariable & { name: string; segments: number[] };

const EXTENSION = {
  machine: 3,
  longNames: 13,
  longStrings: 14,
  encoding: 20,
  stringLabels: 21,
  stringMissing: 22,
};
const CODE = { padding: 0, end: 252, raw: 253, blanks: 254, missing: 255 };
const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const SECONDS_1582_TO_1970 = 12_219_379_200;
const SYSTEM_MISSING = -Number.MAX_VALUE;

function whole(cursor?: Cursor): Uint8Array {
  if (!cursor) return new Uint8Array();
  cursor.at = 0;
  return cursor.bytes(cursor.left);
}

function numberIn(cursor: Cursor): number {
  cursor.at = 0;
  return cursor.float64();
}

function encodingOf({ extensions }: SpssDictionary): string | undefined {
  const named = new TextDecoder().decode(whole(extensions.get(EXTENSION.encoding)));
  const machine = extensions.get(EXTENSION.machine);
  const codePage = machine?.list(8, 4, () => machine.int32())[7];
  return encodingNamed(named) ?? encodingNamed(`cp${codePage}`);
}

/** A short name may end within a character, so names are matched byte for byte. */
function keyOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join('')
    .replace(/ +$/, '');
}

function nameVariables({ variables, extensions }: SpssDictionary, decode: Decode): Named[] {
  const pairs = (subtype: number): Map<string, string> =>
    new Map(
      keyOf(whole(extensions.get(subtype)))
        .replaceAll('\0', '')
        .split('\t')
        .map((pair) => pair.split('=') as [string, string]),
    );
  const longNames = pairs(EXTENSION.longNames);
  const widths = pairs(EXTENSION.longStrings);
  const named = new Map<number, Named>();
  for (let at = 0; at < variables.length;) {
    const short = keyOf(variables[at].shortName);
    const segments = variables.slice(at, at + Math.max(1, Math.ceil(Number(widths.get(short)) / 252) || 1));
    named.set(at, {
      ...variables[at],
      name: decode(Uint8Array.from(longNames.get(short) ?? short, (char) => char.charCodeAt(0))),
      segments: segments.map(({ width }) => width),
    });
    at += segments.length;
  }

  // Strings of over eight bytes keep their labels and missing values in records of their own.
  const byName = new Map(Array.from(named.values(), (variable) => [variable.name, variable]));
  for (const record = extensions.get(EXTENSION.stringLabels); record && record.left > 0;) {
    const variable = byName.get(decode(record.bytes(record.int32())));
    record.skip(4);
    const labels = record.list(record.int32(), 8, () => ({
      value: record.part(record.int32()),
      label: record.bytes(record.int32()),
    }));
    if (variable) variable.labels = labels;
  }
  for (const record = extensions.get(EXTENSION.stringMissing); record && record.left > 0;) {
    const variable = byName.get(decode(record.bytes(record.int32())));
    const size = record.unsigned(1);
    const width = record.int32();
    const missing = record.list(size, width, () => record.part(width));
    if (variable) variable.missing = missing;
  }
  return [...named.values()];
}

/** The data of a .zsav file, whose zlib blocks are listed at its end. */
function inflateBlocks(cursor: Cursor): Cursor {
  cursor.skip(8);
  cursor.at = cursor.unsigned(8) + 20;
  const blocks = cursor.list(cursor.int32(), 24, () => [8, 8, 4, 4].map((size) => cursor.unsigned(size)));
  const total = blocks.reduce((sum, [, , size]) => sum + size, 0);
  refusePast('bytes', total, TOO_LARGE);
  cursor.check(total <= 1100 * (cursor.at + cursor.left));
  const data = new Uint8Array(total);
  let filled = 0;
  for (const [, start, size, packedSize] of blocks) {
    cursor.at = start;
    const block = cursor.bytes(packedSize);
    try {
      unzlibSync(block, { out: data.subarray(filled, filled + size) });
    } catch (error) {
      throw isDecoderFault(error) ? damaged('SPSS') : error;
    }
    filled += size;
  }
  return Object.assign(new Cursor(data, 'SPSS'), { littleEndian: cursor.littleEndian });
}

/** The data is a stream of eight-byte elements. Where it is compressed, a code before each says what it is. */
class Elements {
  private codes: Uint8Array = new Uint8Array();
  private next = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly dictionary: SpssDictionary,
  ) {}

  hasMore(): boolean {
    if (this.dictionary.compression === 0) return this.cursor.left >= 8;
    for (; ; this.next++) {
      if (this.next === this.codes.length) {
        if (this.cursor.left < 8) return false;
        this.codes = this.cursor.bytes(8);
        this.next = 0;
      }
      if (this.codes[this.next] !== CODE.padding) return this.codes[this.next] !== CODE.end;
    }
  }

  number(): number {
    const code = this.code();
    if (code === CODE.raw) return this.cursor.float64();
    return code >= CODE.blanks ? SYSTEM_MISSING : code - this.dictionary.bias;
  }

  /** Into a buffer of blanks. */
  copyString(width: number, into: Uint8Array, at: number): void {
    for (let done = 0; done < width; done += 8)
      if (this.code() === CODE.raw) into.set(this.cursor.bytes(8).subarray(0, width - done), at + done);
  }

  private code(): number {
    this.cursor.check(this.hasMore());
    return this.dictionary.compression === 0 ? CODE.raw : this.codes[this.next++];
  }
}

/** `onDeclared` is told of each value that the file declares as missing. */
function cellReader(
  variable: Named,
  elements: Elements,
  decode: Decode,
  onDeclared: () => string,
): () => string {
  const { width, segments, format, missing, hasRange } = variable;
  if (width > 0) {
    const buffer = new Uint8Array(255 * segments.length).subarray(0, segments.length > 1 ? undefined : width);
    const codes = missing.map((value) => decode(whole(value)));
    return () => {
      buffer.fill(32);
      segments.forEach((size, k) => elements.copyString(size, buffer, 255 * k));
      const text = decode(buffer);
      return codes.includes(text) ? onDeclared() : text;
    };
  }
  const codes = missing.map(numberIn);
  const isDate = DATE_FORMATS.includes(format);
  return () => {
    const value = elements.number();
    if (value === SYSTEM_MISSING || !Number.isFinite(value)) return '';
    if (codes.includes(value) || (hasRange && value >= codes[0] && value <= codes[1])) return onDeclared();
    return isDate ? momentText(value - SECONDS_1582_TO_1970) : String(value);
  };
}

function noteDeclared(declared: Map<string, number>): Note[] {
  const total = [...declared.values()].reduce((sum, size) => sum + size, 0);
  return total > 0
    ? [
        {
          message: `The file declares ${counted(total, 'value')} in ${quoteAll([...declared.keys()], 4)} as missing.`,
        },
      ]
    : [];
}

async function readCases(data: Uint8Array, decodeExactly: Decode, watch: Watch): Promise<Contents> {
  const file = new Cursor(data, 'SPSS');
  const dictionary = readSpssDictionary(file);
  const decode: Decode = (bytes) => decodeExactly(unpadded(bytes)).trimEnd();
  const variables = nameVariables(dictionary, decode);
  const cursor = dictionary.compression === 2 ? inflateBlocks(file) : file;
  const elements = new Elements(cursor, dictionary);
  const declared = new Map<string, number>();
  const readers = variables.map((variable) =>
    cellReader(variable, elements, decode, () => {
      declared.set(variable.name, (declared.get(variable.name) ?? 0) + 1);
      return '';
    }),
  );
  let row = 0;
  const table = await readVariables(
    {
      variables: variables.map(({ name, width, labels }) => ({
        name,
        labels: new Map(
          labels.map(({ value, label }) => [
            width > 0 ? decode(whole(value)) : String(numberIn(value)),
            decode(label),
          ]),
        ),
      })),
      next: () =>
        (dictionary.cases < 0 ? elements.hasMore() : row++ < dictionary.cases)
          ? readers.map((read) => read())
          : null,
      fraction: () => cursor.at / (cursor.at + cursor.left),
    },
    { format: 'spss' },
    watch,
  );
  return { ...table, notes: noteDeclared(declared) };
}

export function readSpss(data: Uint8Array, options: FileOptions, watch: Watch): Promise<Contents> {
  const declared = encodingOf(readSpssDictionary(new Cursor(data, 'SPSS')));
  return readInEncoding(declared, options, (decode) => readCases(data, decode, watch));
}
