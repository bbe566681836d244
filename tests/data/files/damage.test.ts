import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/analysis/errors';
import { spssFile, stataFile } from '../binary-files';
import { cellsOf, tableOf } from '../support';
import { PANEL, PANEL_CSV, parquetPanel, sample, workbookOf, workbookParts, zipOf } from './samples';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) };

function damage(file) {
  const byte = fc.oneof(fc.constantFrom(0, 1, 10, 60, 127, 128, 255), fc.nat(255));
  const changes = fc.array(fc.tuple(fc.nat(file.length - 1), byte), { maxLength: 4 });
  const end = fc.option(fc.nat(file.length), { freq: 2, nil: undefined });
  return fc.tuple(changes, end).map(([changed, size]) => {
    const bytes = Buffer.from(file);
    for (const [at, value] of changed) bytes[at] = value;
    return bytes.subarray(0, size);
  });
}

/** Nothing where the file is refused, which must be with an InputError. */
async function tableOrNothing(bytes) {
  try {
    return await tableOf(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

it.each([
  ['gzip', gzipSync(PANEL_CSV)],
  ['bzip2', sample('bzip2.rds')],
  ['xz', sample('xz.rds')],
  ['zip', zipOf({ 'panel.csv': PANEL_CSV })],
  ['Excel', workbookOf([{ rows: PANEL }])],
])('never reads other values from a damaged %s file, which has checksums', async (_, file) => {
  const whole = await tableOf(file);
  expect(cellsOf(whole)).toEqual(PANEL);
  const keepsSignature = (bytes) => bytes.subarray(0, 10).equals(file.subarray(0, 10));
  await fc.assert(
    fc.asyncProperty(damage(file).filter(keepsSignature), async (bytes) => {
      const table = await tableOrNothing(bytes);
      if (table) expect(cellsOf(table)).toEqual(PANEL);
    }),
    SETTINGS,
  );
});

it.each([
  ...[
    'plain.rds',
    'ascii.rds',
    'zstd.rds',
    'kinds.rds',
    'workspace.RData',
    'version-5.xpt',
    'version-8.xpt',
  ].map((name) => [name, sample(name)]),
  ['Parquet', parquetPanel()],
  ['Stata', stataFile(118)],
  ['SPSS', spssFile(2)],
])('reads %s, and reads or refuses it when damaged', async (_, file) => {
  expect((await tableOf(file)).rows).toBeGreaterThan(2);
  await fc.assert(
    fc.asyncProperty(damage(file), async (bytes) => void (await tableOrNothing(bytes))),
    SETTINGS,
  );
});

it('reads or refuses a workbook whose XML is damaged within a sound archive', async () => {
  const rows = [...PANEL, '<row r="9"><c r="A9" t="s"><v>0</v></c><c r="B9" s="1"><v>43739</v></c></row>'];
  const parts = workbookParts([{ rows, merges: ['A2:A3'] }], { strings: ['<t>a</t>'], formats: ['yyyy'] });
  expect((await tableOf(zipOf(parts))).rows).toBe(PANEL.length);
  const files = Object.entries(parts).map(([name, xml]) =>
    damage(Buffer.from(xml)).map((bytes) => zipOf({ ...parts, [name]: bytes })),
  );
  await fc.assert(
    fc.asyncProperty(fc.oneof(...files), async (bytes) => void (await tableOrNothing(bytes))),
    SETTINGS,
  );
});
