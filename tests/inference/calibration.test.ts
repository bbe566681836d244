import { describe, expect, test } from 'vitest';
import { panelOf } from '../families/categorical/panels';
import { calibrationOf } from '../support/calibration';

const panel = panelOf(['aabca', 'bbcab', 'ccabc', 'abcab'].map((series) => series.repeat(3)));
const calibrated = (plant) =>
  calibrationOf(panel, { model: 'markov', clusters: 2 }, { replicates: 1000, plant });

/** Wraps one block's update in a fault. */
const planted = (block, fault) => (mixture) => {
  const update = mixture[block].update.bind(mixture[block]);
  mixture[block].update = (...args) => fault(update, ...args);
  return mixture;
};

describe('the calibration test', () => {
  test('passes the sampler as it is', () => {
    expect(calibrated(undefined).passed).toBe(true);
  });

  test('fails where each unit is counted three times in the sizes', () => {
    const tripled = (update, state, { clusterOf, sizes }, step) =>
      update(state, { clusterOf, sizes: sizes.map((size) => 3 * size) }, step);
    const { passed, worst } = calibrated(planted('membership', tripled));
    expect(passed).toBe(false);
    expect(worst.statistic).toMatch(/size|prior/);
  });

  test("fails where one unit's transitions go to the wrong cluster", () => {
    const misplaced = (update, state, { clusterOf, sizes }, step) =>
      update(
        state,
        { sizes, clusterOf: clusterOf.map((cluster, unit) => (unit === 0 ? 1 - cluster : cluster)) },
        step,
      );
    expect(calibrated(planted('model', misplaced)).passed).toBe(false);
  });

  test('fails where a block never moves', () => {
    expect(calibrated(planted('membership', () => {})).stuck).toHaveLength(2);
  });
});
