import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { inspect } from '../../../src/engine/inspect';
import { categoricalExamples } from '../../../src/families/categorical/examples';
import { SHOPPER_CLUSTERS } from '../../../src/families/categorical/examples/brand-choice';
import { WAGE_CLUSTERS } from '../../../src/families/categorical/examples/wage-mobility';
import {
  CAREER_CLUSTERS,
  CAREER_LOGIT,
  womensCareersCsv,
} from '../../../src/families/categorical/examples/womens-careers';
import { fitProblem } from '../../../src/inference/fitting';
import { buildMixture } from '../../../src/models/registry';
import { sessionOn } from '../../support/fit';

const [wages, careers, brands] = categoricalExamples;
const inspected = async (csv, analysis) => inspect((await sessionOn(csv)).source.table, analysis);

test('every row of the papers’ tables sums to 1 but for rounding', () => {
  for (const { matrix } of [...WAGE_CLUSTERS, ...CAREER_CLUSTERS])
    for (const row of matrix) expect(Math.abs(sum(row) - 1)).toBeLessThan(0.003);
});

async function fitOf(example) {
  const sampler = { chains: 1, warmup: 100, draws: 300 };
  const { dataset, analysis } = await inspected(await example.csv(), { ...example.analysis, sampler });
  const problem = { panel: dataset.panel, analysis, clusters: analysis.clusters };
  return { problem, fit: await fitProblem(problem, { quick: true }) };
}

test('a fit of the wage example finds the clusters that it was drawn from', async () => {
  const errors = (await fitOf(wages)).fit.parameters.map(({ name, cluster, at, mean, sd }) => {
    const { size, matrix } = WAGE_CLUSTERS[cluster - 1];
    return Math.abs(mean - (name === 'size' ? size : matrix[at[0]][at[1]] / sum(matrix[at[0]]))) / sd;
  });
  // A right fit exceeds it in any of the 148 once in a thousand.
  expect(Math.max(...errors)).toBeLessThan(4.5);
});

// A posterior on whole numbers is too lumpy for errors in sds, so the likelihood is compared.
test('a fit of the brand example is as likely as the values that it was drawn from', async () => {
  const { problem, fit } = await fitOf(brands);
  const truth = Float64Array.from([
    ...SHOPPER_CLUSTERS.map(({ size }) => Math.log(size)),
    ...SHOPPER_CLUSTERS.flatMap(({ parameters }) => parameters.flat()),
  ]);
  const ofTruth = buildMixture(problem).probabilities(truth, new Float32Array(problem.panel.units * 3));
  const { meanLogLikelihood, freeParameters } = fit.assessment.criteria;
  // Both lie half a chi-squared variable below the maximum.
  expect(Math.abs(meanLogLikelihood - ofTruth)).toBeLessThan(4 * Math.sqrt(freeParameters / 2));
});

test('the example with covariates has the paper’s terms, at any size', async () => {
  const { dataset } = await inspected(womensCareersCsv(500), careers.analysis);
  expect(dataset.panel.units).toBe(500);
  expect(['(intercept)', ...dataset.panel.covariates.terms.map(({ name }) => name)]).toEqual([
    ...CAREER_LOGIT.keys(),
  ]);
});
