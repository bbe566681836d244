import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { ExportService } from '../../src/engine/export-service';
import { membershipOf } from '../../src/engine/result';
import { variableNames } from '../../src/views/shared/diagnostics/draws-listing';
import { listingFile } from '../../src/export/listings/files';
import { mean } from '../../src/math/estimate';
import { fitCsv } from '../support/fit';
import { csvRows, QUICK, SAMPLES } from './samples';

const listing = async ({ session, ref }, id) =>
  csvRows(await (await new ExportService(session).listing(ref, id, {}, 'csv')).text());

test('members and draws agree with the fit, under any names and order', async () => {
  const { csv, analysis } = SAMPLES.find(({ model }) => model === 'longitudinal');
  const fitted = await fitCsv(csv, analysis);
  const { run, fit } = fitted;
  fitted.session.setAppearance(fitted.ref, { clusters: [{ names: ['A', 'B'], order: [1, 0] }, {}] });

  const [header, ...members] = await listing(fitted, 'members');
  expect(header.slice(0, 6)).toEqual([
    'id',
    'wave 1 cluster',
    'wave 1 cluster name',
    'wave 1 probability B',
    'wave 1 probability A',
    'wave 2 cluster',
  ]);
  membershipOf(run.ids, fit.labelSets, fit.probabilities).forEach(({ id, waves: [first, second] }, unit) => {
    const row = members[unit];
    expect([row[0], Number(row[1]), row[2], Number(row[5])]).toEqual([
      id,
      first.cluster,
      'AB'[first.cluster - 1],
      second.cluster,
    ]);
    expect(Number(row[4])).toBeCloseTo(first.probabilities[0], 5);
  });

  const [names, ...draws] = await listing(fitted, 'draws');
  expect(new Set(names).size).toBe(4 + fit.parameters.length);
  fit.parameters.forEach((parameter, p) =>
    expect(mean(draws.map((row) => Number(row[4 + p])))).toBeCloseTo(parameter.mean, 9),
  );
});

test('the names of draws keep their indices apart', () => {
  const parameters = [
    ['a,b', 'c'],
    ['a_b', 'c'],
    ['[c]', ''],
  ].map((at) => ({ name: 'transition', cluster: 2, at }));
  expect(variableNames([{ name: 'variance' }, ...parameters])).toEqual([
    'variance',
    'transition[2,a_b,c]',
    'transition[2,a_b_,c]',
    'transition[2,_c_,_]',
  ]);
});

test('the joined file keeps its rows, order and dialect, and gives a reason where there is no cluster', async () => {
  const lines = [
    'id;cluster;x;y',
    '007;a;1,50;2',
    '7;b;-2,5;1',
    'none;c;;',
    '9;a;0,25;7',
    '10;b;3,5;-4',
    '8;a;1,0;3',
  ];
  const { session, ref } = await fitCsv(lines.join('\n'), {
    columns: { id: 'id', outcome: ['x', 'y'] },
    clusters: 2,
    sampler: QUICK,
  });
  const text = await (await new ExportService(session).joined(ref, 'csv')).text();
  const rows = Papa.parse(text.trim(), { delimiter: ';' }).data;
  expect(rows.map((row) => row.slice(0, 4).join(';'))).toEqual(lines);
  expect(rows[0].slice(4, 6)).toEqual(['new cluster', 'new cluster name']);
  expect(rows[3].slice(4)).toEqual(['', '', '', '', 'It has no values.']);
  expect(rows[1][6]).toMatch(/^0,\d+$/);
});

test('a table too long for a workbook is refused with advice', async () => {
  const rows = Array(1001).fill([]);
  await expect(
    listingFile('Draws', { columns: Array(2000).fill({ label: 'x' }), rows }, 'xlsx'),
  ).rejects.toThrow(/as CSV/);
});
