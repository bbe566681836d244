import { expect, test } from 'vitest';
import { fitProblem } from '../../../src/inference/fitting';
import { mean, variance } from '../../../src/math/estimate';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';
import { raggedPanel } from './panels';

const panel = raggedPanel([3, 3, 3]);
const PRIOR_DRAWS = 30_000;
const prior = { varianceShape: 4, varianceScale: 4 };

// Each way of ordering the regimes has its own factor in the prior, and a wrong one is off by log 2 or more.
test.each([
  { model: 'regression', terms: { cluster: ['lag1'], pooled: ['(intercept)'] }, prior },
  { model: 'switching', terms: { cluster: ['(intercept)'] }, prior },
  {
    model: 'switching',
    terms: { cluster: ['(intercept)'], switching: ['lag1'] },
    prior: { ...prior, coefficientSd: 1 },
  },
  { model: 'switching', terms: { cluster: [], switching: ['(intercept)'] }, prior },
  { model: 'random-effects', prior },
])('the marginal likelihood of $model with $terms is the mean likelihood over the prior', async (given) => {
  const analysis = completeAnalysis(panel, {
    ...given,
    columns: {},
    clusters: 2,
    sampler: { chains: 2, warmup: 100, draws: 1000, search: 0 },
  });
  const problem = { panel, analysis, clusters: 2 };
  const mixture = buildMixture(problem);
  const [state, random] = [new Float64Array(mixture.stateSize), Random.from(2)];
  const likelihoods = new Float64Array(PRIOR_DRAWS).map(() => {
    mixture.drawPrior(state, random);
    return Math.exp(mixture.classify(state, random));
  });
  const { criteria } = (await fitProblem(problem, { heldOut: false })).assessment;
  const error = Math.hypot(
    Math.sqrt(variance(likelihoods) / PRIOR_DRAWS) / mean(likelihoods),
    criteria.logMarginalLikelihoodSe,
  );
  expect(error).toBeLessThan(0.1);
  expect(Math.abs(criteria.logMarginalLikelihood - Math.log(mean(likelihoods)))).toBeLessThan(4 * error);
});
