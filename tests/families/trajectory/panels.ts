import { extent, range } from 'd3-array';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';

export const LINE = ['(intercept)', '(time)'];

/** `units` holds each unit's visits, as objects with a `time` and a value of each outcome and regressor. */
export function curvePanel(units, { outcomes = ['y'], regressors = [] } = {}) {
  const visits = units.flat();
  const offsets = new Int32Array(units.length + 1);
  units.forEach((own, unit) => (offsets[unit + 1] = offsets[unit] + own.length));
  const measure = (name) => ({ name, values: Float64Array.from(visits, (visit) => visit[name]) });
  const [from, to] = extent(visits, ({ time }) => time);
  return {
    kind: 'curves',
    units: units.length,
    covariates: null,
    weights: null,
    clock: { name: 'age', from, to },
    offsets,
    times: measure('time').values,
    outcomes: outcomes.map(measure),
    regressors: regressors.map(measure),
  };
}

/** `makeUnit(random, unit)` gives a function from a time to that visit's values. */
export function simulatedVisits(makeUnit, { units = 60, visits = 6, jitter = 0, seed = 1 } = {}) {
  const random = Random.from(seed);
  return range(units).map((unit) => {
    const visitAt = makeUnit(random, unit);
    return range(visits).map((visit) => {
      const time = visit + jitter * random.uniform();
      return { time, ...visitAt(time) };
    });
  });
}

export function csvOf(units) {
  const names = Object.keys(units[0][0]);
  const rows = units.flatMap((visits, unit) =>
    visits.map((visit) => [`u${unit + 1}`, ...names.map((name) => visit[name])]),
  );
  return [['id', ...names], ...rows].map((row) => row.join(',').replaceAll('NaN', '')).join('\n');
}

export const completed = (panel, analysis = {}) =>
  completeAnalysis(panel, { model: 'trajectory', columns: {}, ...analysis });

export function mixtureOf(panel, given) {
  const analysis = completed(panel, given);
  return buildMixture({ panel, analysis, clusters: analysis.clusters });
}
