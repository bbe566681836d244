import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { ExportService } from '../../src/engine/export-service';
import { predict } from '../../src/engine/predict';
import { ProjectService } from '../../src/engine/project-service';
import { Session } from '../../src/engine/session';
import { SHAPES, simulate, type Known } from '../data/shapes';
import { tableOf } from '../data/support';

import { fitCsv } from '../support/fit';

const QUICK = { clusters: 2, sampler: { chains: 1, warmup: 20, draws: 20, seed: 1 } };
const NEW_CASES = 8;

/** The same choices of spelling, whichever units are written. */
function written(shape, units = Infinity) {
  const known: Known = simulate(1, shape);
  return Papa.unparse(
    shape.write({
      ...known,
      ids: known.ids.slice(0, units),
      series: known.series.slice(0, units),
      pick: (first) => first,
    }),
  );
}

it.each([
  'visits in words',
  'mixed units',
  'weeks within years',
  'spells open at a far date',
  'spells by durations',
  'an id in two columns',
  'a column for each unit',
  'a column of times for each of values',
  'indicators stacked, wide',
])('%s: new cases, the joined file and a saved project', async (name) => {
  const content = written(SHAPES[name]);
  const { session, ref, run, fit } = await fitCsv(content, QUICK);
  const all = predict(run, fit, await tableOf(content));
  const few = predict(run, fit, await tableOf(written(SHAPES[name], NEW_CASES)));
  expect(few.dataset.ids).toEqual(run.ids.slice(0, NEW_CASES));
  few.probabilities[0].forEach((probability, at) =>
    expect(probability).toBeCloseTo(all.probabilities[0][at], 4),
  );

  const later = new Session();
  await new ProjectService(later).open(await new ProjectService(session).save(run.id, true), 'a.panelmix');
  const members = await new ExportService(later).listing(ref, 'members', {}, 'csv').then(rowsOf);
  const clusterOf = new Map(members.slice(1).map(([id, cluster]) => [id, cluster]));
  const joined = await new ExportService(later).joined(ref, 'csv').then(rowsOf);
  const original = Papa.parse<string[]>(content).data;
  expect(joined.slice(0, original.length).map((row) => row.slice(0, original[0].length))).toEqual(original);
  const idParts = [run.analysis.columns.id].flat().length;
  const pairs = run.analysis.columns.units
    ? joined[0].map((id, j) => [id, joined[original.length][j]])
    : joined.map((row) => [row.slice(0, idParts).join('/'), row[original[0].length]]);
  for (const [id, cluster] of pairs.slice(1)) expect(cluster).toBe(clusterOf.get(id));
});

const rowsOf = async (file: Blob) => Papa.parse<string[]>(await file.text(), { skipEmptyLines: true }).data;
