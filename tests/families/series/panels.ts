import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';

/** A panel from one list of values a unit. `regressors` maps a name to lists of the same shape. */
export function seriesPanel(series, { starts = series.map(() => 0), regressors = {} } = {}) {
  const offsets = [0];
  for (const values of series) offsets.push(offsets.at(-1) + values.length);
  const periods = Math.max(...series.map((values, unit) => starts[unit] + values.length));
  return {
    kind: 'series',
    outcome: 'y',
    units: series.length,
    covariates: null,
    weights: null,
    periods: Array.from({ length: periods }, (_, t) => String(2000 + t)),
    offsets: Int32Array.from(offsets),
    starts: Int32Array.from(starts),
    values: Float64Array.from(series.flat()),
    regressors: Object.entries(regressors).map(([name, lists]) => ({
      name,
      values: Float64Array.from(lists.flat()),
    })),
  };
}

/** Short ragged series around 1, one with a gap, and a regressor `z` around 2. */
export function raggedPanel(lengths = [6, 3, 7, 5, 2, 6, 4]) {
  const random = Random.from(11);
  const noise = (mean) => lengths.map((length) => Array.from({ length }, () => mean + random.normal()));
  const series = noise(1);
  series[2][3] = NaN;
  return seriesPanel(series, { starts: lengths.map((_, unit) => unit % 2), regressors: { z: noise(2) } });
}

export function mixtureOf(panel, given) {
  const analysis = completeAnalysis(panel, { columns: {}, ...given });
  return buildMixture({ panel, analysis, clusters: analysis.clusters });
}
