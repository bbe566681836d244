import { expect, it } from 'vitest';
import { calibrationOf, expectCalibrated, expectEachMoveCalibrated } from '../../support/calibration';
import { panelOf } from '../../families/categorical/panels';
import { covariatesOf } from './designs';

const panel = {
  ...panelOf(new Array(12).fill('aaaaaa'), { states: 'ab' }),
  covariates: covariatesOf({
    age: [18, 25, 31, 19, 44, 52, 23, 37, 29, 61, 20, 33],
    rare: [0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0],
  }),
};
const analysis = { model: 'markov', clusters: 3 };

it('logit membership is calibrated move by move', () => {
  expectEachMoveCalibrated(panel, analysis, { replicates: 600, sweeps: 4 });
});

it.each([
  ['baseline', { logitForm: 'baseline' }],
  ['unscaled', { logitVariance: 0.01 }],
])('logit membership is calibrated under the %s prior', (_, prior) => {
  expectCalibrated(panel, { ...analysis, prior }, { replicates: 600, sweeps: 4 });
});

it('fails calibration where the logit is shown one unit in the wrong cluster', () => {
  const plant = (mixture) => {
    const update = mixture.membership.update.bind(mixture.membership);
    mixture.membership.update = (state, { clusterOf }, step) =>
      update(state, { clusterOf: clusterOf.with(3, 0) }, step);
    return mixture;
  };
  expect(calibrationOf(panel, analysis, { replicates: 300, sweeps: 4, plant }).passed).toBe(false);
});
