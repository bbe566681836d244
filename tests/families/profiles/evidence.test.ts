import { expect, it } from 'vitest';
import { logBeta } from '../../../src/math/dirichlet';
import { mean, variance } from '../../../src/math/estimate';
import { logGamma, logSumExp } from '../../../src/math/special';
import { fitPanel } from '../../support/fit';
import { panelOf } from './panels';

const prior = { size: 2, move: 1.5, center: 0, centerWeight: 0.5, df: 7, scale: 3 };
const waves = [
  [
    [-1.2, 0.3],
    [1.9, NaN],
    [-0.8, -0.4],
    [2.4, 1.1],
  ],
  [
    [-0.5, 0.9],
    [NaN, NaN],
    [1.7, 2.2],
    [2.0, 1.4],
  ],
];

/** Of one variable's values in one cluster, under the normal inverse gamma prior. */
function logEvidenceOf(values) {
  const n = values.length;
  if (n === 0) return 0;
  const [df, weight] = [prior.df - 1, prior.centerWeight];
  const scale = prior.scale + (n - 1) * variance(values) + ((weight * n) / (weight + n)) * mean(values) ** 2;
  const powers =
    df * Math.log(prior.scale) -
    (df + n) * Math.log(scale) +
    Math.log(weight / (weight + n)) -
    n * Math.log(Math.PI);
  return logGamma((df + n) / 2) - logGamma(df / 2) + powers / 2;
}

const logChanceOf = (labels, each) =>
  logBeta([0, 1].map((k) => each + labels.filter((label) => label === k).length)) - logBeta([each, each]);

it.each([false, true])(
  'has the marginal likelihood of the sum over all paths of all units (same clusters: %s)',
  async (sameClusters) => {
    const terms = Array.from({ length: 2 ** 8 }, (_, bits) => {
      const labels = [0, 4].map((from) => [0, 1, 2, 3].map((unit) => (bits >> (from + unit)) & 1));
      let sum = logChanceOf(labels[0], prior.size);
      for (const k of [0, 1]) {
        sum += logChanceOf(
          labels[1].filter((_, unit) => labels[0][unit] === k),
          prior.move,
        );
        const members = waves.map((rows, t) => rows.filter((_, unit) => labels[t][unit] === k));
        for (const rows of sameClusters ? [members.flat()] : members)
          for (const j of [0, 1]) sum += logEvidenceOf(rows.map((row) => row[j]).filter(Number.isFinite));
      }
      return sum;
    });
    const analysis = {
      model: 'longitudinal',
      clusters: 2,
      covariance: 'diagonal',
      sameClusters,
      prior,
      sampler: { chains: 2, warmup: 50, draws: 1500 },
    };
    const { logMarginalLikelihood, logMarginalLikelihoodSe } = (await fitPanel(panelOf(...waves), analysis))
      .fit.assessment.criteria;
    expect(logMarginalLikelihoodSe).toBeLessThan(0.1);
    expect(Math.abs(logMarginalLikelihood - logSumExp(terms))).toBeLessThan(4 * logMarginalLikelihoodSe);
  },
);
