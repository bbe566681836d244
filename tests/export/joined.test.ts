import readWorkbook from 'read-excel-file/universal';
import { expect, test } from 'vitest';
import { dialectOf } from '../../src/export/listings/joined';
import { joinedFile } from '../../src/export/listings/files';
import { cellsOf, tableOf } from '../data/support';

const MEMBERSHIPS = { labelSets: [], probabilities: [], labels: { clusterSets: [] } };

/** The file with one column beside the id, as a workbook in which no row has a cluster. */
async function exported(cells, analysis = {}) {
  const table = await tableOf(['id;x;z', ...cells.map((cell, row) => `${row + 1};${cell};0,5`)].join('\n'));
  const rows = {
    unitOfRow: new Int32Array(table.rows).fill(-1),
    excluded: [{ id: '1', reason: 'None' }],
    analysis: { ...analysis, columns: { id: 'id', ...analysis.columns } },
  };
  return joinedFile(table, rows, MEMBERSHIPS, 'xlsx');
}

test.each([
  [
    ['800', '1.074', '12.345,5', '-2,25'],
    [800, 1074, 12_345.5, -2.25],
  ],
  [
    ['937', '1.074'],
    [937, 1074],
  ],
  [
    ['1,074.5', '1.074'],
    [1074.5, 1.074],
  ],
  [
    ['007', '12345678901234567', '2,5%', 'NA', '7'],
    ['007', '12345678901234567', '2,5%', 'NA', 7],
  ],
  [
    ['1.10', '1.1', 'other'],
    ['1.10', 1.1, 'other'],
  ],
  [['2019.10', '2019.11'], ['2019.10', 2019.11], { columns: { time: 'x' } }],
  [['1.074', '-99'], [1.074, -99], { file: { decimal: '.' }, missing: [-99] }],
])('a workbook keeps the values of %j', async (cells, values, analysis?) => {
  const [{ data }] = await readWorkbook(await exported(cells, analysis));
  expect(data.slice(1).map((row) => row.slice(0, 2))).toEqual(
    values.map((value, row) => [String(row + 1), value]),
  );
});

test('a workbook keeps texts that XML cannot hold as they are', async () => {
  const cells = ['a_x0041_b', 'bell\x07', 'lost \ufffd'];
  const padding = Array(60).fill('plain');
  const table = await tableOf(await exported([...cells, ...padding]));
  expect(
    cellsOf(table)
      .slice(1, 4)
      .map((row) => row[1]),
  ).toEqual(cells);
});

test('dots that mark thousands do not turn the decimal commas of a CSV file into points', async () => {
  const table = await tableOf('id;wage;hours\n1;800;30,5\n2;1.074;32,5');
  expect(dialectOf(table, {})).toEqual({ separator: ';', decimalComma: true });
});
