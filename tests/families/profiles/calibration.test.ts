import { describe, expect, it } from 'vitest';
import { calibrationOf, expectCalibrated } from '../../support/calibration';
import { noise, panelOf } from './panels';

const prior = { center: 1, centerWeight: 0.5, df: 9, scale: 4 };
const withGaps = panelOf([...noise(9, 3, 1, 0.3), [NaN, NaN, NaN]]);
const gaussian = { model: 'gaussian', clusters: 2, prior };
/** Wide enough to hold what the normal clusters give, since the uniform density has no edge. */
const deviantRanges = (size) => new Array(size).fill([-7, 9]);

describe('gaussian is calibrated', () => {
  it('on complete profiles', () => {
    const scale = [
      [4, 2],
      [2, 9],
    ];
    expectCalibrated(panelOf(noise(8, 2, 1)), { ...gaussian, prior: { ...prior, center: [5, -2], scale } });
  });

  it('with gaps and uniform deviants', () => {
    expectCalibrated(withGaps, {
      ...gaussian,
      deviant: 'uniform',
      prior: { ...prior, deviantRanges: deviantRanges(3), deviantSize: 3 },
    });
  });

  it('with gaps, normal deviants and a prior for one cluster', () => {
    const clusters = { 2: { center: [3, 0, -1], df: 6, scale: 9, centerWeight: 2 } };
    expectCalibrated(withGaps, { ...gaussian, deviant: 'normal', prior: { ...prior, clusters } });
  });

  it.each(['diagonal', 'shared', 'shared-diagonal'])('with %s covariances', (covariance) => {
    expectCalibrated(withGaps, { ...gaussian, covariance }, { replicates: 500 });
  });

  it('unless gaps are filled with their conditional means', () => {
    const plant = (mixture) => {
      const { conditionals } = mixture.model.stages[0];
      const impute = conditionals.impute.bind(conditionals);
      conditionals.impute = (values, pattern, clusterOf) => impute(values, pattern, clusterOf, null);
      return mixture;
    };
    expect(calibrationOf(withGaps, gaussian, { replicates: 500, plant }).passed).toBe(false);
  });
});

describe('longitudinal is calibrated', () => {
  const longitudinal = { model: 'longitudinal', prior: { ...prior, move: 0.8 } };

  it('with waves of their own shape, gaps, missed waves and deviants', () => {
    const panel = panelOf(noise(9, 2, 2, 0.3), noise(9, 1, 3, 0.3), noise(9, 2, 4, 0.4));
    const waves = Object.fromEntries(
      [2, 1, 2].map((size, t) => [t + 1, { deviantRanges: deviantRanges(size) }]),
    );
    expectCalibrated(panel, {
      ...longitudinal,
      clusters: [[2, 3, 2]],
      deviant: 'uniform',
      prior: { ...longitudinal.prior, waves },
    });
  });

  it('with the same clusters at every wave', () => {
    const panel = panelOf(...[5, 6, 7].map((seed) => noise(7, 2, seed, 0.3)));
    expectCalibrated(panel, {
      ...longitudinal,
      clusters: 2,
      sameClusters: true,
      deviant: 'normal',
      prior: { ...longitudinal.prior, stay: 3 },
    });
  });
});
