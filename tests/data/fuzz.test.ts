import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { MODELS } from '../../src/analysis/catalogue';
import { InputError } from '../../src/analysis/errors';
import { parseNumber } from '../../src/data/cells/numbers';
import { factorsOf } from '../../src/data/covariate-names';
import { describeDataset } from '../../src/data/describe';
import { proposeColumns } from '../../src/data/guess';
import { LAYOUTS } from '../../src/data/layouts/layout';
import { prepareDataset } from '../../src/data/prepare';
import { previewTable } from '../../src/data/preview';
import { summariseData } from '../../src/data/summary';
import { timesOfNames } from '../../src/data/time/names';
import { readTimes } from '../../src/data/time/times';
import { CELLS, spssFile, stataFile } from './binary-files';
import { tableOf } from './support';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };

/** Either a dataset that accounts for every row, or an InputError. */
async function readsOrRefuses(content, analysis = {}, layout?) {
  try {
    const table = await tableOf(content);
    previewTable(table, analysis);
    const dataset = prepareDataset(
      table,
      layout ? { ...analysis, columns: proposeColumns(table, analysis, layout) } : analysis,
    );
    const { ids, excluded, unitOfRow, panel } = dataset;
    expect(unitOfRow).toHaveLength(table.rows);
    expect(unitOfRow.every((unit) => unit < ids.length && unit >= -excluded.length)).toBe(true);
    expect(summariseData(dataset).observations).toBeGreaterThanOrEqual(panel.units);
    expect(describeDataset(dataset)).not.toMatch(/NaN|undefined/);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object/);
  }
}

const damage = (file) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(file.length - 1), fc.constantFrom(0, 1, 10, 34, 44, 127, 128, 253, 255)), {
        maxLength: 6,
      }),
      fc.option(fc.nat(file.length), { freq: 2, nil: undefined }),
    )
    .map(([changes, end]) => {
      const bytes = Buffer.from(file);
      for (const [at, byte] of changes) bytes[at] = byte;
      return bytes.subarray(0, end);
    });

const csv = CELLS.map((row) => row.join()).join('\n');

it.each([
  ['text', () => Buffer.from(csv)],
  ['UTF-16', () => Buffer.from(`\ufeff${csv}`, 'utf16le')],
  ['gzip', () => gzipSync(csv)],
  ['old Stata', () => stataFile(114)],
  ['new Stata', () => stataFile(117)],
  ['plain SPSS', () => spssFile(0)],
  ['compressed SPSS', () => spssFile(1)],
  ['zlib SPSS', () => spssFile(2)],
  ['Excel', () => writeWorkbook(CELLS).toBuffer()],
])('reads or refuses a damaged %s file', async (_, make) => {
  const file = await make();
  expect((await tableOf(file)).rows).toBe(CELLS.length - 1);
  await fc.assert(
    fc.asyncProperty(damage(file), (bytes) => readsOrRefuses(bytes)),
    SETTINGS,
  );
});

const NAMES = [
  'id',
  'year',
  'month',
  'state',
  'y',
  'begin',
  'end',
  't1',
  't2',
  't3',
  'a_w1',
  'a_w2',
  'sequence',
  '',
  '__proto__',
];
const VALUES = [
  '1',
  '2',
  '3',
  '0',
  '-99',
  '2.5',
  '1e300',
  '1,234',
  'a',
  'b',
  'a-b-a',
  '(a,3)',
  '',
  'NA',
  '2020Q1',
  '2020-01-31',
  '01/02/2020',
  '2020-01-01 10:00',
  'constructor',
  '"',
];
const name = fc.constantFrom(...NAMES);

it('reads or refuses any table under any analysis', async () => {
  const column = fc.tuple(
    name,
    fc.subarray(VALUES, { minLength: 1, maxLength: 4 }),
    fc.array(fc.nat(), { minLength: 8, maxLength: 8 }),
  );
  const table = fc
    .tuple(fc.array(column, { minLength: 1, maxLength: 5 }), fc.integer({ min: 1, max: 8 }))
    .map(([columns, rows]) =>
      [
        columns.map(([header]) => header),
        ...Array.from({ length: rows }, (_, row) =>
          columns.map(([, values, picks]) => values[picks[row] % values.length]),
        ),
      ]
        .map((row) => row.join('\t'))
        .join('\n'),
    );
  const rarely = (value) =>
    fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });
  const analysis = fc.record({
    model: rarely(fc.constantFrom(...MODELS.map(({ name }) => name))),
    columns: rarely(
      fc.record({
        id: rarely(name),
        time: rarely(name),
        outcome: rarely(fc.array(name, { maxLength: 2 })),
        covariates: rarely(fc.array(name, { maxLength: 2 })),
        weight: rarely(name),
      }),
    ),
    prepare: fc.record({
      step: rarely(fc.constantFrom(2, 'waves', 'rows')),
      bins: rarely(fc.constantFrom({}, { cuts: [1], zero: true })),
      transform: rarely(fc.subarray(['log', 'growth', 'relative', 'standardise'])),
      align: rarely(fc.constant('start')),
    }),
  });
  await fc.assert(
    fc.asyncProperty(table, analysis, fc.option(fc.constantFrom(...LAYOUTS), { freq: 2 }), readsOrRefuses),
    { ...SETTINGS, numRuns: 8 * SETTINGS.numRuns },
  );
});

it('gives finite numbers and times, or none, for any text', () => {
  const piece = fc.constantFrom(
    ...'0 1 12 31 2020 999999999 . , - / : ( ) e Q W Jan T % ^2 x'.split(' '),
    ' ',
  );
  const text = fc.oneof(
    fc.string({ unit: piece, maxLength: 8 }),
    fc.string({ unit: 'grapheme' }),
    piece.map((part) => part.repeat(3000)),
  );
  fc.assert(
    fc.property(fc.array(text, { minLength: 1, maxLength: 2 }), (texts) => {
      expect(Math.abs(parseNumber(texts[0], ','))).not.toBe(Infinity);
      for (const times of [readTimes(texts), timesOfNames(texts)])
        expect(times?.values.every(Number.isFinite)).not.toBe(false);
      expect(factorsOf(texts[0].slice(0, 200), ['x'])?.every((factor) => factor === 'x')).not.toBe(false);
    }),
    { ...SETTINGS, numRuns: 5 * SETTINGS.numRuns },
  );
});
