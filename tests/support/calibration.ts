import { expect } from 'vitest';
import { calibrate, calibrateEachMove } from '../../src/inference/calibration';
import { completeAnalysis } from '../../src/models/complete';
import { buildMixture } from '../../src/models/registry';

/** `npm run calibrate` sets it, for many more replicates. */
const SCALE = Number(process.env.CALIBRATION_SCALE ?? 1);

function run(test, panel, analysis, { replicates = 1000, sweeps = 5, plant = (mixture) => mixture, only }) {
  const complete = completeAnalysis(panel, { columns: {}, ...analysis });
  const clusters = Array.isArray(complete.clusters) ? complete.clusters[0] : complete.clusters;
  const build = (simulated) => plant(buildMixture({ panel: simulated, analysis: complete, clusters }));
  return test(panel, build, { replicates: replicates * SCALE, sweeps, seed: 1, only });
}

/** Calibrates a model on panels shaped like `panel`. `plant` may damage each mixture, to show the test failing. */
export function calibrationOf(panel, analysis, options = {}) {
  return run(calibrate, panel, analysis, options);
}

export function expectCalibrated(panel, analysis, options = {}) {
  const { worst, limit, stuck } = calibrationOf(panel, analysis, options);
  expect(stuck).toEqual([]);
  expect(Math.abs(worst.z), worst.statistic).toBeLessThan(limit);
}

/** The moves that fail when each runs alone, and the whole sweep if that fails. */
export function faultyMoves(panel, analysis, options = {}) {
  return run(calibrateEachMove, panel, analysis, options).filter(({ passed }) => !passed);
}

/** It tests the whole sweep too, so it takes the place of `expectCalibrated`. */
export function expectEachMoveCalibrated(panel, analysis, options = {}) {
  expect(faultyMoves(panel, analysis, options)).toEqual([]);
}
