import { describe, expect, test } from 'vitest';
import { panelOf } from '../families/categorical/panels';
import { calibrationOf, expectEachMoveCalibrated, faultyMoves } from '../support/calibration';

const panel = panelOf(['aabca', 'bbcab', 'ccabc', 'abcab'].map((series) => series.repeat(3)));
const calibrated = (plant) =>
  calibrationOf(panel, { model: 'markov', clusters: 2 }, { replicates: 1000, plant });

/** Has one move see a faulty allocation, or not run where there is none. */
const planted = (name, faulty) => (mixture) => {
  const move = mixture.moves.find((candidate) => candidate.name === name);
  const { run } = move;
  move.run = (state, sweep) => faulty && run(state, { ...sweep, allocation: faulty(sweep.allocation) });
  return mixture;
};

describe('the calibration test', () => {
  test('passes the sampler as it is', () => {
    expect(calibrated(undefined).passed).toBe(true);
  });

  test('fails where each unit is counted three times in the sizes', () => {
    const tripled = ({ clusterOf, sizes }) => ({ clusterOf, sizes: sizes.map((size) => 3 * size) });
    const { passed, worst } = calibrated(planted('Cluster sizes', tripled));
    expect(passed).toBe(false);
    expect(worst.statistic).toMatch(/size|prior/);
  });

  test("fails where one unit's transitions go to the wrong cluster", () => {
    const misplaced = ({ clusterOf, sizes }) => ({
      sizes,
      clusterOf: clusterOf.map((cluster, unit) => (unit === 0 ? 1 - cluster : cluster)),
    });
    expect(calibrated(planted('Transition matrices', misplaced)).passed).toBe(false);
  });

  test('fails where a block never moves', () => {
    expect(calibrated(planted('Cluster sizes')).stuck).toHaveLength(2);
  });
});

describe('the calibration of each move', () => {
  const analysis = { model: 'markov', clusters: 2 };

  test('passes the sampler as it is', () => {
    expectEachMoveCalibrated(panel, analysis, { replicates: 300 });
  });

  test('names a move that does nothing, although the sweep is right without it', () => {
    const plant = planted('Clusters without the matrices');
    const faulty = faultyMoves(panel, analysis, { replicates: 300, plant });
    expect(faulty.map(({ move }) => move)).toEqual(['Clusters without the matrices']);
  });
});
