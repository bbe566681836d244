import { expect } from 'vitest';
import { calibrate } from '../../src/inference/calibration';
import { completeAnalysis } from '../../src/models/complete';
import { buildMixture } from '../../src/models/registry';

/** `npm run calibrate` sets it, for many more replicates. */
const SCALE = Number(process.env.CALIBRATION_SCALE ?? 1);

/** Calibrates a model on panels shaped like `panel`. `plant` may damage each mixture, to show the test failing. */
export function calibrationOf(
  panel,
  analysis,
  { replicates = 1000, sweeps = 5, plant = (mixture) => mixture } = {},
) {
  const complete = completeAnalysis(panel, { columns: {}, ...analysis });
  const clusters = Array.isArray(complete.clusters) ? complete.clusters[0] : complete.clusters;
  const build = (simulated) => plant(buildMixture({ panel: simulated, analysis: complete, clusters }));
  return calibrate(panel, build, { replicates: replicates * SCALE, sweeps, seed: 1 });
}

export function expectCalibrated(panel, analysis, options = {}) {
  const { worst, limit, stuck } = calibrationOf(panel, analysis, options);
  expect(stuck).toEqual([]);
  expect(Math.abs(worst.z), worst.statistic).toBeLessThan(limit);
}
