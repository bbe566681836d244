import { describe, expect, test } from 'vitest';
import { simulateCareers } from '../../replication/careers';
import { recommend } from '../../src/inference/recommend';
import { fitCsv } from '../support/fit';

describe('the criteria', () => {
  test('follow their definitions', async () => {
    const { fit } = await fitCsv(simulateCareers(2, 200, 12, 1).csv, { clusters: 2 });
    const { maxLogLikelihood, entropy, aic, bic, icl, clc, awe, freeParameters } = fit.assessment.criteria;
    expect(freeParameters).toBe(2 * 4 * 3 + 1);
    expect(maxLogLikelihood).toBeCloseTo(
      Math.max(...fit.chains.flatMap(({ kept }) => [...kept.logLikelihoods])),
      2,
    );
    expect(aic).toBeCloseTo(-2 * maxLogLikelihood + 50, 8);
    expect(bic).toBeCloseTo(-2 * maxLogLikelihood + 25 * Math.log(200), 8);
    expect(icl).toBeCloseTo(bic + 2 * entropy, 8);
    expect(clc).toBeCloseTo(-2 * maxLogLikelihood + 2 * entropy, 8);
    expect(entropy).toBeGreaterThan(0);
    expect(entropy).toBeLessThan(200 * Math.LN2);
    expect(awe).toBeGreaterThan(-2 * maxLogLikelihood + 50 * (1.5 + Math.log(200)));
  });

  test('the held-out score pays about one for each parameter, as does DIC', async () => {
    const { fit } = await fitCsv(simulateCareers(1, 400, 12, 1).csv, {
      clusters: 1,
      sampler: { draws: 1000 },
    });
    const { maxLogLikelihood, meanLogLikelihood, heldOutLogScore, dic } = fit.assessment.criteria;
    // The variance of 4,000 draws of a chi-squared with 12 degrees of freedom has a relative error of 2.7%.
    expect(Math.abs((dic + 2 * meanLogLikelihood) / 12 - 1)).toBeLessThan(4 * 0.027);
    expect(maxLogLikelihood - heldOutLogScore).toBeGreaterThan(12 / 2);
    expect(maxLogLikelihood - heldOutLogScore).toBeLessThan(12 * 2);
  });
});

describe('the recommendation', () => {
  test.each([1, 2, 4])('is the true count of %i', async (truth) => {
    const sampler = { chains: 2, warmup: 100, draws: 500 };
    const { run } = await fitCsv(simulateCareers(truth, 400, 20, 1).csv, {
      clusters: [1, 2, 3, 4, 5],
      sampler,
    });
    expect(run.recommended.clusters).toBe(truth);
  });

  const fitsWith = (first, evidence, bic = evidence.map((value) => -2 * value)) =>
    evidence.map((logMarginalLikelihood, i) => ({
      clusters: first + i,
      assessment: {
        verdict: { level: 'good' },
        criteria: {
          logMarginalLikelihood,
          logMarginalLikelihoodSe: 0.1,
          bic: bic[i],
          icl: i,
          awe: i,
          aic: bic[i],
          dic: bic[i],
        },
      },
    }));

  test('says which criteria agree', () => {
    expect(recommend(fitsWith(2, [-50, -10, -30]))).toEqual({
      clusters: 3,
      decided: true,
      reason:
        'The marginal likelihood clearly favours 3 clusters. BIC, AIC and DIC agree. ICL-BIC and AWE prefer 2.',
    });
  });

  test('gives the held-out score no say within its error', () => {
    const reasonWith = (heldOutLogScoreSe) => {
      const fits = fitsWith(2, [-50, -10, -30]);
      fits.forEach(({ assessment }, i) =>
        Object.assign(assessment.criteria, { heldOutLogScore: 10 * i, heldOutLogScoreSe }),
      );
      return recommend(fits).reason;
    };
    expect(reasonWith(3)).toContain('the held-out score prefers 4');
    expect(reasonWith(4)).not.toContain('held-out');
  });

  test('takes the fewest where the data do not decide', () => {
    const { clusters, decided, reason } = recommend(fitsWith(2, [-50, -11, -10, -30]));
    expect([clusters, decided]).toEqual([3, false]);
    expect(reason).toMatch(/^The data do not decide between 3 clusters and 4 clusters/);
  });

  test('warns at either edge of the range', () => {
    expect(recommend(fitsWith(2, [-50, -30, -10]))).toMatchObject({
      decided: false,
      reason: expect.stringContaining('more may fit better'),
    });
    expect(recommend(fitsWith(2, [-10, -30, -50]))).toMatchObject({
      decided: false,
      reason: expect.stringContaining('try fewer'),
    });
  });

  test('says when one cluster is enough', () => {
    expect(recommend(fitsWith(1, [-10, -30]))).toMatchObject({
      clusters: 1,
      decided: true,
      reason: expect.stringMatching(/^One cluster is enough/),
    });
  });

  test('falls back on BIC without a marginal likelihood', () => {
    expect(recommend(fitsWith(2, [-1, undefined, -1], [90, 10, 50])).reason).toMatch(
      /^BIC clearly favours 3 clusters/,
    );
  });
});
