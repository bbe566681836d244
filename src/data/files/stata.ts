import type { FileOptions } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import type { Contents } from '../table';
import { formatTime } from '../time/spellings';
import { startsWith, type Watch } from './bytes';
import { Cursor } from './cursor';
import { readInEncoding, type Decode } from './declared-encoding';
import { damaged } from './faults';
import { floatText, momentText, SECONDS_1960_TO_1970 } from './value-texts';
import { readVariables } from './variables';

// The layout follows Stata's `help dta`, `dta_117` and `dta_114`.

type NumberType = 'byte' | 'int' | 'long' | 'float' | 'double';
/** A number is the width of a string. */
type Type = NumberType | 'strL' | number;

interface Dictionary {
  rows: number;
  types: Type[];
  names: string[];
  formats: string[];
  labelSets: string[];
  dataAt: number;
  labels: Map<string, Map<string, string>>;
  longStrings?: Map<string, string>;
}

interface File {
  cursor: Cursor;
  release: number;
  /** A text of so many bytes, which ends at its first zero. */
  text(size: number): string;
}

const NUMBER_TYPES: NumberType[] = ['byte', 'int', 'long', 'float', 'double'];
const SIZES = { byte: 1, int: 2, long: 4, float: 4, double: 8, strL: 8 };
/** From these on, values are the missing codes `.` and `.a` to `.z`. */
const FIRST_MISSING = { byte: 101, int: 32_741, long: 2_147_483_621, float: 2 ** 127, double: 2 ** 1023 };
/** Before release 113 there was only `.`. */
const OLD_MISSING = { ...FIRST_MISSING, byte: 127, int: 32_767, long: 2_147_483_647 };

const sizeOf = (type: Type): number => (typeof type === 'number' ? type : SIZES[type]);

function readLabelSet({ cursor, release, text }: File): [string, Map<string, string>] {
  cursor.skip(4);
  const name = text(release >= 118 ? 129 : 33);
  cursor.skip(3);
  const size = cursor.int32();
  const textSize = cursor.int32();
  const offsets = cursor.list(size, 4, () => cursor.int32());
  const values = cursor.list(size, 4, () => cursor.int32());
  const start = cursor.skip(textSize);
  const labels = offsets.map((offset, i): [string, string] => {
    cursor.at = start + offset;
    return [String(values[i]), text(Math.min(textSize - offset, 1000))];
  });
  cursor.at = start + textSize;
  return [name, new Map(labels)];
}

function readOldDictionary(file: File): Dictionary {
  const { cursor, release, text } = file;
  cursor.littleEndian = cursor.bytes(4)[1] === 2;
  const width = cursor.unsigned(2);
  const rows = cursor.unsigned(4);
  cursor.skip(81 + 18);
  const types = cursor.list(width, 1, (): Type => {
    const code = cursor.unsigned(1);
    return release > 110
      ? (NUMBER_TYPES[code - 251] ?? code)
      : (NUMBER_TYPES['bilfd'.indexOf(String.fromCharCode(code))] ?? code - 127);
  });
  const names = cursor.list(width, 33, () => text(33));
  cursor.skip(2 * (width + 1));
  const formats = cursor.list(width, 12, () => text(release >= 114 ? 49 : 12));
  const labelSets = cursor.list(width, 33, () => text(33));
  cursor.skip(81 * width);
  for (let kind = 1; kind !== 0; cursor.skip(cursor.int32())) kind = cursor.int8();
  const dataAt = cursor.skip(rows * types.reduce<number>((size, type) => size + sizeOf(type), 0));
  const labels: Dictionary['labels'] = new Map();
  while (cursor.left > 4) labels.set(...readLabelSet(file));
  return { rows, types, names, formats, labelSets, dataAt, labels };
}

function readTaggedDictionary(file: File): Dictionary {
  const { cursor, release, text } = file;
  const expect = (tag: string): void => cursor.check(cursor.ascii(tag.length) === tag);
  const isWide = release >= 118;
  expect(`<stata_dta><header><release>${release}</release><byteorder>`);
  cursor.littleEndian = cursor.ascii(3) === 'LSF';
  expect('</byteorder><K>');
  const width = cursor.unsigned(release === 119 ? 4 : 2);
  expect('</K><N>');
  const rows = cursor.unsigned(isWide ? 8 : 4);
  expect('</N><label>');
  cursor.skip(cursor.unsigned(isWide ? 2 : 1));
  expect('</label><timestamp>');
  cursor.skip(cursor.unsigned(1));
  expect('</timestamp></header><map>');
  const map = cursor.list(14, 8, () => cursor.unsigned(8));
  const enter = (section: number, tag: string): number => {
    cursor.at = map[section];
    expect(`<${tag}>`);
    return cursor.at;
  };
  const texts = (section: number, tag: string, size: number): string[] => {
    enter(section, tag);
    return cursor.list(width, size, () => text(size));
  };

  enter(2, 'variable_types');
  const types = cursor.list(width, 2, (): Type => {
    const code = cursor.unsigned(2);
    return code === 32_768 ? 'strL' : (NUMBER_TYPES[65_530 - code] ?? code);
  });
  const longStrings = new Map<string, string>();
  enter(10, 'strls');
  while (cursor.ascii(3) === 'GSO') {
    const key = `${cursor.unsigned(4)} ${cursor.unsigned(isWide ? 8 : 4)}`;
    cursor.skip(1);
    longStrings.set(key, text(cursor.unsigned(4)));
  }
  const labels: Dictionary['labels'] = new Map();
  enter(11, 'value_labels');
  for (; cursor.ascii(5) === '<lbl>'; expect('</lbl>')) labels.set(...readLabelSet(file));
  const dataAt = enter(9, 'data');
  cursor.check(dataAt + rows * types.reduce<number>((size, type) => size + sizeOf(type), 0) <= map[10]);
  return {
    rows,
    types,
    names: texts(3, 'varnames', isWide ? 129 : 33),
    formats: texts(5, 'formats', isWide ? 57 : 49),
    labelSets: texts(6, 'value_label_names', isWide ? 129 : 33),
    dataAt,
    labels,
    longStrings,
  };
}

/** Times count from the start of 1960, in the unit that the display format names. */
function writerOf(type: NumberType, format: string): (value: number) => string {
  const unit = /^%-?(?:t([cCdmqh])|(d))/.exec(format)?.slice(1).join('').toLowerCase();
  if (unit === 'd') return (days) => momentText(days * 86_400 - SECONDS_1960_TO_1970);
  if (unit === 'c') return (milliseconds) => momentText(milliseconds / 1000 - SECONDS_1960_TO_1970);
  if (unit === 'm') return (value) => formatTime({ grain: 'month', value: value + 1960 * 12 });
  if (unit === 'q') return (value) => formatTime({ grain: 'quarter', value: value + 1960 * 4 });
  if (unit === 'h') return (value) => formatTime({ grain: 'half', value: value + 1960 * 2 });
  return type === 'float' ? floatText : String;
}

function cellReader(
  { cursor, release, text }: File,
  type: Type,
  format: string,
  longStrings?: Map<string, string>,
): () => string {
  if (typeof type === 'number') return () => text(type);
  if (type === 'strL') {
    // Some writers of release 119 split the reference as release 118 does.
    const splits = { 117: [4], 118: [2] }[release] ?? [3, 2];
    return () => {
      const start = cursor.at;
      for (const size of splits) {
        cursor.at = start;
        const key = `${cursor.unsigned(size)} ${cursor.unsigned(8 - size)}`;
        const found = key === '0 0' ? '' : longStrings?.get(key);
        if (found !== undefined) return found;
      }
      throw damaged('Stata');
    };
  }
  const read =
    cursor[
      ({ byte: 'int8', int: 'int16', long: 'int32', float: 'float32', double: 'float64' } as const)[type]
    ].bind(cursor);
  const firstMissing = (release >= 113 ? FIRST_MISSING : OLD_MISSING)[type];
  const write = writerOf(type, format);
  return () => {
    const value = read();
    return value < firstMissing ? write(value) : '';
  };
}

function readRelease(data: Uint8Array, release: number, decode: Decode, watch: Watch): Promise<Contents> {
  const cursor = new Cursor(data, 'Stata');
  const text = (size: number): string => {
    const bytes = cursor.bytes(size);
    const end = bytes.indexOf(0);
    return decode(end < 0 ? bytes : bytes.subarray(0, end));
  };
  const file = { cursor, release, text };
  const { rows, types, names, formats, labelSets, dataAt, labels, longStrings } = (
    release >= 117 ? readTaggedDictionary : readOldDictionary
  )(file);
  cursor.check(types.every((type) => sizeOf(type) > 0));
  const readers = types.map((type, j) => cellReader(file, type, formats[j], longStrings));
  cursor.at = dataAt;
  let row = 0;
  return readVariables(
    {
      variables: names.map((name, j) => ({ name, labels: labels.get(labelSets[j]) ?? new Map() })),
      next: () => (row++ < rows ? readers.map((read) => read()) : null),
      fraction: () => row / rows,
    },
    { format: 'stata' },
    watch,
  );
}

export function readStata(data: Uint8Array, options: FileOptions, watch: Watch): Promise<Contents> {
  const isTagged = startsWith(data, '<stata_dta>');
  const release = isTagged ? Number(String.fromCharCode(...data.subarray(28, 31))) : data[0];
  if (!(release >= 110 && release <= 119))
    throw new InputError(
      `This Stata file is of a release that cannot be read. In Stata, write it with "saveold, version(14)".`,
    );
  // Before release 118 a file does not say how its texts are encoded.
  const declared = release >= 118 ? 'utf-8' : undefined;
  return readInEncoding(declared, options, (decode) => readRelease(data, release, decode, watch));
}
