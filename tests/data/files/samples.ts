import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';

/** A file that R wrote, of simulated data: see make.R beside it. */
export const sample = (name) => readFileSync(new URL(`../../fixtures/formats/${name}`, import.meta.url));

/** The table that most of them hold. */
export const PANEL = [
  ['id', 'date', 'status', 'wage'],
  ['007', '2019-12-01', 'work', '1.1'],
  ['007', '2020-01-01', 'school', ''],
  ['8', '2019-12-01', '', '2500'],
  ['8', '2020-01-01', 'work', '-0.25'],
  ['ö9', '2019-12-01', 'school', '0'],
  ['ö9', '2020-01-01', 'school', '0.3'],
];
export const PANEL_CSV = PANEL.map((row) => row.join()).join('\n');

export function zipOf(files, options = {}) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? strToU8(content) : content,
  ]);
  return zipSync(Object.fromEntries(entries), { mtime: new Date(2020, 0), ...options });
}

export function parquetPanel(options = {}) {
  const column = (j, type, convert) => ({
    name: PANEL[0][j],
    type,
    data: PANEL.slice(1).map((row) => (row[j] === '' ? null : convert(row[j]))),
  });
  const columnData = [
    column(0, 'STRING', String),
    column(1, 'TIMESTAMP', (text) => new Date(text)),
    column(2, 'STRING', String),
    column(3, 'FLOAT', Number),
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 4, ...options }));
}

/** A cell is a number, a text, null, or the XML of a whole cell. */
function cellXml(cell) {
  if (cell === null) return '<c/>';
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  return cell.startsWith('<c') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

function sheetXml({ rows = [], merges = [] }) {
  const data = rows.map((row) => (typeof row === 'string' ? row : `<row>${row.map(cellXml).join('')}</row>`));
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`);
  return `<worksheet><sheetData>${data.join('')}</sheetData><mergeCells>${merged.join('')}</mergeCells></worksheet>`;
}

/** The parts of a workbook whose cells have no addresses. Style `s` has the number format `formats[s - 1]`. */
export function workbookParts(sheets, { formats = [], strings = [], properties = '' } = {}) {
  const each = (list, write) => list.map(write).join('');
  const relation = ({ kind = 'worksheet' }, i) =>
    `<Relationship Id="r${i}" Type="relationships/${kind}" Target="/xl/${kind}s/${i}.xml"/>`;
  const sheet = ({ name = 'Data', state = 'visible' }, i) =>
    `<sheet name="${name}" state="${state}" r:id="r${i}"/>`;
  const code = (format, i) =>
    typeof format === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode='${format}'/>` : '';
  const style = (format, i) => `<xf numFmtId="${typeof format === 'string' ? 164 + i : format}"/>`;
  return {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${each(sheets, sheet)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(sheets, relation)}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, code)}</numFmts><cellXfs><xf numFmtId="0"/>${each(formats, style)}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${each(strings, (text) => `<si>${text}</si>`)}</sst>`,
    ...Object.fromEntries(sheets.map((own, i) => [`xl/${own.kind ?? 'worksheet'}s/${i}.xml`, sheetXml(own)])),
  };
}

export const workbookOf = (sheets, options?) => zipOf(workbookParts(sheets, options));

/** An SPSS file of numbers. Each column is `{ values, labels }`, where a label is a text or its bytes. */
export function labelledFile(columns, { encoding = 'UTF-8', codePage = 0 } = {}) {
  const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const double = (value) => Buffer.from(Float64Array.of(value).buffer);
  const padded = (content, size) => Buffer.concat([Buffer.from(content), Buffer.alloc(size, 32)], size);
  const label = ([code, content]) => {
    const { length } = Buffer.from(content);
    return [double(Number(code)), Buffer.of(length), padded(content, 8 * Math.ceil((length + 1) / 8) - 1)];
  };
  const all = Object.values(columns);
  const labelSets = all.map(({ labels = {} }, j) => {
    const entries = Object.entries(labels);
    return entries.length > 0 ? [ints(3, entries.length), entries.map(label), ints(4, 1, j + 1)] : [];
  });
  const parts = [
    padded('$FL2', 64),
    ints(2, all.length, 0, 0, all[0].values.length),
    double(100),
    padded('', 84),
    Object.keys(columns).map((name) => [ints(2, 0, 0, 0, 5 << 16, 5 << 16), padded(name, 8)]),
    labelSets,
    ints(7, 3, 4, 8, 0, 0, 0, 0, 1, 1, 2, codePage),
    encoding ? [ints(7, 20, 1, encoding.length), Buffer.from(encoding)] : [],
    ints(999, 0),
    all[0].values.map((_, row) => all.map(({ values }) => double(values[row]))),
  ];
  return Buffer.concat(parts.flat(Infinity));
}
