import { beforeAll, expect, test } from 'vitest';
import { mean } from '../../../src/math/estimate';
import { groupsOf, withFewLevels } from '../../../src/views/columns';
import { resolveLabels } from '../../../src/views/labels';
import { parameterName } from '../../../src/views/names';
import { fitCsv } from '../../support/fit';
import { rounded, show, withAppearance, withProbabilities } from '../../support/views';
import { stayersAndMovers } from './panels';

const { csv, columns } = stayersAndMovers(100, ['a', 'b', 'c'], 40);
let session, run, context;

beforeAll(async () => {
  ({ session, run } = await fitCsv(csv, { clusters: [1, 2, 3], columns }));
  context = session.contextOf({ runId: run.id, clusters: 2 });
});

test('labels take what the user chose, and lose nothing to a faulty order', () => {
  const appearance = {
    clusters: [{ names: [' ', 'Movers'], colors: [null, '#123456'], order: [1, 1, 7] }],
    states: { names: ['A'] },
  };
  const labels = resolveLabels(run, context.posterior, appearance);
  expect(labels.clusters).toEqual([
    { index: 1, name: 'Movers', color: '#123456' },
    context.labels.clusters[0],
  ]);
  const nameOf = (parameter) => parameterName(parameter, labels, ['a', 'b', 'c']);
  expect(nameOf({ name: 'transition', cluster: 2, at: ['a', 'b'] })).toBe('Transition A to b, Movers');
  expect(nameOf({ name: 'logit', cluster: 2, versus: 1, at: ['a'] })).toBe(
    'Logit (a), Movers against Cluster 1',
  );
  expect(nameOf({ name: 'deviantSize', wave: 2 })).toBe('Deviant size, wave 2');
});

test('traces number the sweeps through the warm-up, and histograms agree with the summary', async () => {
  const options = { parameter: 'transition[2,a,b]' };
  const p = context.posterior.indexOf({ name: 'transition', cluster: 2, at: ['a', 'b'] });
  const [, { sweeps, values }] = (await show('traces', context, options)).data.quantities[0].traces;
  expect([sweeps.at(-101), sweeps.at(-100), sweeps.at(-1)]).toEqual([50, 51, 150]);
  expect(values.slice(-100)).toEqual([...context.posterior.byChain(p)[1]]);
  const [{ estimate }] = (await show('histograms', context, options)).data;
  expect(estimate.q975).toBeCloseTo(context.fit.parameters[p].q975, 12);
  await expect(show('traces', context, { parameter: 'size[3]' })).rejects.toThrow('no parameter "size[3]"');
});

test('the rank plot shows a chain that lies above the other', async () => {
  const chains = context.posterior.chains.map((kept, c) => ({
    ...kept,
    logLikelihoods: kept.logLikelihoods.map((value) => value + 1000 * c),
  }));
  const { table } = await show(
    'ranks',
    { ...context, posterior: { ...context.posterior, chains } },
    { parameter: 'logLikelihood' },
  );
  expect(rounded(table)[1]).toEqual(['Log likelihood', 2, 0, 0, 0, 0, 0, 0.2, 0.2, 0.2, 0.2, 0.2]);
});

test('the scatter of draws undoes the relabelling', async () => {
  const swapped = context.posterior.chains.map((draws) => ({
    ...draws,
    rawLabels: draws.rawLabels.map((_, i) => 1 - (i % 2)),
  }));
  const posterior = Object.assign(Object.create(context.posterior), { chains: swapped });
  const { before, after } = (await show('draw-scatter', { ...context, posterior })).data;
  expect(before).toEqual(after.toReversed());
  expect(Math.abs(mean(after[0].x) - mean(after[1].x))).toBeGreaterThan(0.3);
});

test("the table of parameters follows the clusters' order", async () => {
  const { table } = await show('parameters', withAppearance(context, { clusters: [{ order: [1, 0] }] }), {
    kind: 'size',
  });
  expect(table.rows.map(([name, , , rhat]) => [name, rhat])).toEqual(
    [1, 0].map((k) => [`Size, Cluster ${k + 1}`, context.fit.parameters[k].rhat]),
  );
});

test('segmentation power and the least certain units', async () => {
  const known = withProbabilities(
    context,
    [0.9, 0.6, 0.7, 0.8, 1, 0.45].map((p) => [p, 1 - p]),
  );
  expect(rounded((await show('segmentation', known)).table)).toEqual([
    ['Cluster 1', 5, 0.7, 0.8, 0.9, 0.8],
    ['Cluster 2', 1, 0.55, 0.55, 0.55, 0.55],
    ['All units', 6, 0.625, 0.75, 0.875, 0.7583],
  ]);
  expect(rounded((await show('uncertain-units', known, { count: 2 })).table)).toEqual([
    ['u5', 0.45, 0.45, 0.55],
    ['u1', 0.4, 0.6, 0.4],
  ]);
  expect(rounded((await show('unit-probabilities', known, { unit: 2 })).table)).toEqual([
    ['Cluster 1', 0.7],
    ['Cluster 2', 0.3],
  ]);
});

test('the flow between fits carries every unit, and the true count has the best evidence', async () => {
  const { tables } = (await show('cluster-flow', context)).data;
  const members = (await show('sizes', context)).data[0].map(({ members }) => members);
  expect(tables[0]).toEqual([members]);
  expect(tables[1].map((row) => row.reduce((a, b) => a + b))).toEqual(members);
  expect((await show('marginal-likelihoods', context)).table.rows.map((row) => row[4] === 0)).toEqual([
    false,
    true,
    false,
  ]);
});

test('runs on other units are matched by id, and kept off the criteria plot', async () => {
  const other = await fitCsv(
    '',
    { clusters: 2, columns, prepare: { filter: [{ column: 'age', min: 40 }] } },
    session,
  );
  const both = session.contextOf({ runId: run.id, clusters: 2 });
  expect((await show('agreement', both)).data).toMatchObject({
    index: 1,
    unmatched: 100 - other.run.ids.length,
  });
  expect((await show('agreement', both, { against: 'column:kind' })).data).toMatchObject({
    index: 1,
    levels: ['mover', 'stayer'],
  });
  expect(Math.abs((await show('agreement', both, { against: 'column:weight' })).data.index)).toBeLessThan(
    0.05,
  );
  expect((await show('criteria', both)).data).toMatchObject({
    counts: ['1', '2', '3'],
    runs: [{}],
    leftOut: [other.run.label],
  });
});

test('many numbers are cut at their quartiles, and many levels never name one unit', () => {
  const values = Float64Array.from({ length: 102 }, (_, i) => (i > 100 ? NaN : i));
  const { levels, codes } = groupsOf({ kind: 'number', values });
  expect(levels).toEqual(['up to 25', 'over 25 to 50', 'over 50 to 75', 'over 75 to 100']);
  expect([25, 26, 100, 101].map((unit) => codes[unit])).toEqual([0, 1, 3, -1]);
  expect(withFewLevels({ levels: ['Ann', 'Bob'], codes: [0, 1, -1] }).levels).toEqual(['(2 others)']);
  const names = Array.from({ length: 30 }, (_, i) => `name ${i}`);
  expect(withFewLevels({ levels: names, codes: [...names.keys(), 4, 4] }).levels).toEqual([
    'name 4',
    '(29 others)',
  ]);
});
