import { gzipSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { CELLS, spssFile, stataFile } from './binary-files';
import { cellsOf, fixed, notesOf, prepare, refusal, tableOf } from './support';

describe('Stata', () => {
  it.each([
    [114, false],
    [115, true],
    [117, false],
    [118, false],
    [118, true],
  ])('reads release %i (big-endian: %s)', async (release, isBigEndian) => {
    expect(cellsOf(await tableOf(stataFile(release, isBigEndian)))).toEqual(CELLS);
  });

  it('makes value labels the states, in the order of their codes', async () => {
    const { panel } = await prepare(gzipSync(stataFile(118)));
    expect(panel).toMatchObject({ states: ['wörk', 'school'], periods: ['2019-12', '2020-01'] });
  });

  it('gives the codes where numbers are wanted', async () => {
    const { panel } = await prepare(stataFile(118), {
      model: 'regression',
      columns: { outcome: ['status'] },
    });
    expect([...panel.values]).toEqual([1, 2, 2, 1]);
  });

  it('refuses a file that is cut short', async () => {
    for (const file of [stataFile(114), stataFile(118)])
      expect((await refusal(tableOf(file.subarray(0, -100)))).message).toContain('cut short');
  });
});

describe('SPSS', () => {
  it.each([
    [0, false],
    [0, true],
    [1, false],
    [2, false],
  ])('reads compression %i (big-endian: %s)', async (compression, isBigEndian) => {
    const table = await tableOf(spssFile(compression, isBigEndian));
    expect(cellsOf(table)).toEqual(
      CELLS.map((row) => row.map((cell) => cell.replace(/^\d{4}-\d\d$/, '$&-01'))),
    );
    expect(notesOf(table)).toBe('The file declares 1 value in "wage" as missing.');
  });

  it('refuses a file with fewer cases than it declares', async () => {
    expect((await refusal(tableOf(spssFile(0).subarray(0, -32)))).message).toContain('cut short');
  });
});

describe('Excel', () => {
  const date = (month) => ({ value: new Date(Date.UTC(2020, month, 15)), format: 'dd/mm/yyyy' });
  const workbook = () =>
    writeWorkbook([
      {
        sheet: 'Notes',
        data: [
          ['key', 'meaning'],
          ['id', 'a person'],
        ],
      },
      {
        sheet: 'Panel',
        data: [
          [null, 'A survey'],
          [],
          [null, 'id', 'date', 'share', 'works'],
          [null, '007', date(0), 0.1 + 0.2, true],
          [null, 7, date(1), null, false],
          [],
          [null, 'Source: us'],
        ],
      },
    ]).toBuffer();

  it('reads the largest sheet, and offers the others', async () => {
    const table = await tableOf(await workbook());
    expect(cellsOf(table)).toEqual([
      ['id', 'date', 'share', 'works'],
      ['007', '2020-01-15', '0.3', 'TRUE'],
      ['7', '2020-02-15', '', 'FALSE'],
    ]);
    expect(table.lineOf(0)).toBe(4);
    expect(cellsOf(await tableOf(await workbook(), fixed({}, table.notes.at(-1), 'Notes')))[0]).toEqual([
      'key',
      'meaning',
    ]);
  });

  it('suggests the nearest sheet', async () => {
    expect((await refusal(tableOf(await workbook(), { file: { sheet: 'Panl' } }))).message).toContain(
      'Did you mean "Panel"?',
    );
  });

  it('refuses a sheet with a cell far out, and a spreadsheet of another kind', async () => {
    const parts = unzipSync(await workbook());
    parts['xl/worksheets/sheet1.xml'] = strToU8(
      '<worksheet><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>',
    );
    expect((await refusal(tableOf(zipSync(parts)))).message).toContain('XFD1048576');
    expect((await refusal(tableOf(zipSync({ 'content.xml': strToU8('') })))).message).toContain('.xlsx');
  });
});
