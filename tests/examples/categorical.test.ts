import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { categoricalExamples } from '../../src/examples/categorical';
import { SHOPPER_CLUSTERS } from '../../src/examples/categorical/brand-choice';
import { WAGE_CLUSTERS } from '../../src/examples/categorical/wage-mobility';
import {
  CAREER_CLUSTERS,
  CAREER_LOGIT,
  womensCareersCsv,
} from '../../src/examples/categorical/womens-careers';
import { inspect } from '../../src/engine/inspect';
import { fitProblem } from '../../src/inference/fitting';
import { sessionOn } from '../support/fit';

const [wages, careers, brands] = categoricalExamples;
const inspected = async (csv, analysis) => inspect((await sessionOn(csv)).source.table, analysis);

test('every row of the papers’ tables sums to 1 but for rounding', () => {
  for (const { matrix } of [...WAGE_CLUSTERS, ...CAREER_CLUSTERS])
    for (const row of matrix) expect(Math.abs(sum(row) - 1)).toBeLessThan(0.003);
});

test.each([
  [wages, WAGE_CLUSTERS],
  [brands, SHOPPER_CLUSTERS.map(({ size, parameters }) => ({ size, matrix: parameters }))],
])('a fit of $id finds the clusters that it was drawn from', async (example, clusters) => {
  const sampler = { chains: 1, warmup: 100, draws: 300 };
  const { dataset, analysis } = await inspected(await example.csv(), { ...example.analysis, sampler });
  const { panel } = dataset;
  const { parameters } = await fitProblem({ panel, analysis, clusters: clusters.length }, { quick: true });
  const errors = parameters.map(({ name, cluster, at = [], mean, sd }) => {
    const { size, matrix } = clusters[cluster - 1];
    const [from, to] = at.map((state) => panel.states.indexOf(state));
    const total = sum(matrix[from] ?? []);
    return Math.abs(mean - { size, precision: total, transition: matrix[from]?.[to] / total }[name]) / sd;
  });
  // A right fit exceeds it in any of 150 values once in a thousand.
  expect(Math.max(...errors)).toBeLessThan(4.5);
});

test('the example with covariates has the paper’s terms, at any size', async () => {
  const { dataset } = await inspected(womensCareersCsv(500), careers.analysis);
  expect(dataset.panel.units).toBe(500);
  expect(['(intercept)', ...dataset.panel.covariates.terms.map(({ name }) => name)]).toEqual([
    ...CAREER_LOGIT.keys(),
  ]);
});
