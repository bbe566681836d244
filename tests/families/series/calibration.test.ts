import { describe, expect, test } from 'vitest';
import { calibrationOf, expectCalibrated, expectEachMoveCalibrated } from '../../support/calibration';
import { raggedPanel } from './panels';

const panel = raggedPanel();
const variance = { varianceShape: 3, varianceScale: 2 };
const given = { ...variance, coefficientSd: 0.6 };
const adaptive = { ...variance, terms: [{ term: 'lag1', sd: 0.5 }] };

const CASES = {
  'regression with Student-t errors and a pooled term': {
    model: 'regression',
    terms: { cluster: ['(intercept)', 'z'], pooled: ['lag1'] },
    studentDf: 4,
    prior: given,
  },
  'regression with normal errors, a variance a cluster and the default prior': {
    model: 'regression',
    terms: { cluster: ['lag1'], pooled: ['(intercept)', 'lag1(z)'] },
    studentDf: null,
    errorVariance: 'cluster',
    prior: adaptive,
  },
  'switching in every term': { model: 'switching', errorVariance: 'cluster', prior: adaptive },
  'switching with regimes in the order of their levels': {
    model: 'switching',
    regimesBy: 'level',
    prior: adaptive,
  },
  'switching with a lag that clusters share': {
    model: 'switching',
    terms: { cluster: ['(intercept)'], switching: ['lag1'], pooled: ['z'] },
    prior: given,
  },
  'switching with an intercept that clusters share': {
    model: 'switching',
    terms: { cluster: ['z'], switching: ['(intercept)'] },
    studentDf: null,
    prior: given,
  },
  'random effects with Student-t errors': {
    model: 'random-effects',
    terms: { cluster: ['(intercept)', 'lag1'], pooled: ['z'] },
    studentDf: 4,
    prior: { ...given, df: 5, scale: 0.5 },
  },
  'three random effects with normal errors and the default prior': {
    model: 'random-effects',
    terms: { cluster: ['lag1', '(intercept)', 'z'] },
    studentDf: null,
    errorVariance: 'cluster',
    prior: adaptive,
  },
};

describe('the sampler keeps the joint distribution', () => {
  test.each(Object.entries(CASES))('%s', (_, analysis) =>
    expectCalibrated(panel, { clusters: 2, ...analysis }),
  );

  test('by its move of sizes with coefficients alone, whose faults the other moves would repair', () => {
    // Clusters that overlap, and sizes far from even, are where it does most.
    const prior = { ...variance, size: 1, coefficientSd: 0.1 };
    const analysis = { clusters: 2, ...Object.values(CASES)[0], studentDf: null, prior };
    expectEachMoveCalibrated(panel, analysis, {
      replicates: 600,
      sweeps: 20,
      only: 'Sizes with coefficients (Metropolis)',
    });
  });

  test('and the test fails when the scales are drawn with a squared sum of squares', () => {
    const plant = (mixture) => {
      const { errors } = mixture.model;
      const draw = errors.drawPrecision.bind(errors);
      errors.drawPrecision = (state, cluster, count, squares, random) =>
        draw(state, cluster, count, squares ** 2, random);
      return mixture;
    };
    expect(calibrationOf(panel, { clusters: 2, ...Object.values(CASES)[0] }, { plant }).passed).toBe(false);
  });
});
