import { deflateSync } from 'node:zlib';

/** Small Stata and SPSS files, written from the formats' descriptions. All hold the table of `CELLS`. */
export const CELLS = [
  ['id', 'month', 'status', 'wage'],
  ['007', '2019-12', 'wörk', '1.1'],
  ['007', '2020-01', 'school', ''],
  ['8', '2019-12', 'school', '2500'],
  ['8', '2020-01', 'wörk', ''],
];
const IDS = ['007', '007', '8', '8'];
const STATUS = [1, 2, 2, 1];

const join = (...parts) => Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(part)));
const padded = (text, size, fill = 0, encoding = 'utf8') =>
  Buffer.concat([Buffer.from(text, encoding), Buffer.alloc(size, fill)], size);

function numbers(isBigEndian) {
  const of = (Type) => (value) => {
    const bytes = Buffer.from(Type.of(value).buffer);
    return isBigEndian ? bytes.reverse() : bytes;
  };
  return {
    i8: of(Int8Array),
    i16: of(Uint16Array),
    i32: of(Int32Array),
    i64: (value) => of(BigInt64Array)(BigInt(value)),
    f32: of(Float32Array),
    f64: of(Float64Array),
  };
}

export function stataFile(release, isBigEndian = false) {
  const { i8, i16, i32, i64, f32 } = numbers(isBigEndian);
  const isWide = release >= 118;
  const texts = (list, size) => list.map((text) => padded(text, size));
  const nameSize = isWide ? 129 : 33;
  const [names, labelSets] = [CELLS[0], ['', '', 'st', '']].map((list) => texts(list, nameSize));
  const formats = texts(['%3s', '%tm', '%8.0g', '%9.0g'], isWide ? 57 : 49);
  // The two missing wages are `.` and `.a`.
  const wages = [1.1, 2 ** 127, 2500, 2 ** 127 * (1 + 2 ** -12)];
  const data = IDS.map((id, row) => [padded(id, 3), i16(719 + (row % 2)), i8(STATUS[row]), f32(wages[row])]);
  const labelTexts = join(padded('wörk', 8, 0, isWide ? 'utf8' : 'latin1'), padded('school', 8));
  const labels = join(i32(40), padded('st', nameSize + 3), [2, 16, 0, 8, 1, 2].map(i32), labelTexts);
  if (release < 117)
    return join(
      [release, isBigEndian ? 1 : 2, 1, 0].map(i8),
      i16(4),
      i32(4),
      padded('', 99),
      [3, 252, 251, 254].map(i8),
      names,
      padded('', 10),
      formats,
      labelSets,
      padded('', 4 * 81 + 5),
      data,
      labels,
    );

  const tag = (name, ...content) => join(`<${name}>`, content, `</${name}>`);
  const header = tag(
    'header',
    tag('release', String(release)),
    tag('byteorder', isBigEndian ? 'MSF' : 'LSF'),
    tag('K', i16(4)),
    tag('N', (isWide ? i64 : i32)(4)),
    tag('label', (isWide ? i16 : i8)(0)),
    tag('timestamp', i8(0)),
  );
  const sections = [
    tag('variable_types', [3, 65529, 65530, 65527].map(i16)),
    tag('varnames', names),
    tag('sortlist', padded('', 10)),
    tag('formats', formats),
    tag('value_label_names', labelSets),
    tag('variable_labels', padded('', 4 * (isWide ? 321 : 81))),
    tag('characteristics'),
    tag('data', data),
    tag('strls'),
    tag('value_labels', tag('lbl', labels)),
    join('</stata_dta>'),
  ];
  const map = [0, 11 + header.length, 11 + header.length + 11 + 14 * 8];
  for (const section of sections) map.push(map.at(-1) + section.length);
  return join('<stata_dta>', header, tag('map', map.map(i64)), sections);
}

/** Its months are dates on the first of the month, and one missing wage is a declared -9. */
export function spssFile(compression, isBigEndian = false) {
  const { i8, i32, i64, f64 } = numbers(isBigEndian);
  const variable = (name, width, format, missing = []) => [
    [2, width, 0, -missing.length, format << 16, format << 16].map(i32),
    padded(name, 8, 32),
    missing.map(f64),
  ];
  const extension = (subtype, text) => [[7, subtype, 1, text.length].map(i32), text];
  const dictionary = join(
    padded(compression === 2 ? '$FL3' : '$FL2', 64, 32),
    [2, 4, compression, 0, 4].map(i32),
    f64(100),
    padded('', 84, 32),
    [
      variable('ID', 3, 1),
      variable('MONTH', 0, 28),
      variable('STATUS', 0, 5),
      variable('WAGE', 0, 5, [-10, -1]),
    ],
    [
      i32(3),
      i32(2),
      f64(1),
      i8(5),
      padded('wörk', 7),
      f64(2),
      i8(6),
      padded('school', 7),
      [4, 1, 3].map(i32),
    ],
    extension(13, 'ID=id\tMONTH=month\tSTATUS=status\tWAGE=wage'),
    extension(20, 'UTF-8'),
    [999, 0].map(i32),
  );
  const month = (row) => f64((Date.UTC(2019, 11 + (row % 2)) - Date.UTC(1582, 9, 14)) / 1000);
  const wages = [1.1, -Number.MAX_VALUE, 2500, -9];
  if (compression === 0)
    return join(
      dictionary,
      IDS.map((id, row) => [padded(id, 8, 32), month(row), f64(STATUS[row]), f64(wages[row])]),
    );

  const wageCodes = [253, 255, 253, 91];
  const coded = join(
    IDS.map((id, row) => [
      [253, 253, 100 + STATUS[row], wageCodes[row], 0, 0, 0, 0].map(i8),
      padded(id, 8, 32),
      month(row),
      wageCodes[row] === 253 ? f64(wages[row]) : [],
    ]),
  );
  if (compression === 1) return join(dictionary, coded);
  const block = deflateSync(coded);
  const start = dictionary.length;
  return join(
    dictionary,
    [start, start + 24 + block.length, 48].map(i64),
    block,
    [-100, 0].map(i64),
    [0x3ff000, 1].map(i32),
    [start, start + 24].map(i64),
    [coded.length, block.length].map(i32),
  );
}
