import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { categoricalExamples } from '../../src/examples/categorical';
import { WAGE_CLUSTERS } from '../../src/examples/categorical/wage-mobility';
import {
  CAREER_CLUSTERS,
  CAREER_LOGIT,
  womensCareersCsv,
} from '../../src/examples/categorical/womens-careers';
import { inspect } from '../../src/engine/inspect';
import { fitProblem } from '../../src/inference/fitting';
import { sessionOn } from '../support/fit';

const [wages, careers] = categoricalExamples;
const inspected = async (csv, analysis) => inspect((await sessionOn(csv)).source.table, analysis);

test('every row of the papers’ tables sums to 1 but for rounding', () => {
  for (const { matrix } of [...WAGE_CLUSTERS, ...CAREER_CLUSTERS])
    for (const row of matrix) expect(Math.abs(sum(row) - 1)).toBeLessThan(0.003);
});

test('a fit of the wage example finds the clusters that it was drawn from', async () => {
  const { dataset, analysis } = await inspected(await wages.csv(), {
    ...wages.analysis,
    sampler: { chains: 1, warmup: 100, draws: 300 },
  });
  const { parameters } = await fitProblem({ panel: dataset.panel, analysis, clusters: 4 }, { quick: true });
  const errors = parameters.map(({ name, cluster, at, mean, sd }) => {
    const { size, matrix } = WAGE_CLUSTERS[cluster - 1];
    return Math.abs(mean - (name === 'size' ? size : matrix[at[0]][at[1]] / sum(matrix[at[0]]))) / sd;
  });
  // A right fit exceeds it in any of the 148 once in a thousand.
  expect(Math.max(...errors)).toBeLessThan(4.5);
});

test('the example with covariates has the paper’s terms, at any size', async () => {
  const { dataset } = await inspected(womensCareersCsv(500), careers.analysis);
  expect(dataset.panel.units).toBe(500);
  expect(['(intercept)', ...dataset.panel.covariates.terms.map(({ name }) => name)]).toEqual([
    ...CAREER_LOGIT.keys(),
  ]);
});
