import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { selectUnits } from '../../../src/data/select-units';
import { Random } from '../../../src/math/random';
import { logGamma, logSumExp } from '../../../src/math/special';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';
import { withoutSimd } from '../../../src/simd/workspace';
import { raggedPanel } from './panels';

const panel = raggedPanel([6, 3, 8, 5]);
const TERMS = {
  '(intercept)': () => 1,
  lag1: (at) => panel.values[at - 1],
  'lag1(z)': (at) => panel.regressors[0].values[at - 1],
};

function logNormal(residuals, covariance) {
  const factor = new CholeskyDecomposition(covariance);
  const logRoot = factor.lowerTriangularMatrix.diag().reduce((sum, value) => sum + Math.log(value), 0);
  return -residuals.dot(factor.solve(residuals)) / 2 - logRoot - (residuals.rows / 2) * Math.log(2 * Math.PI);
}

/** A unit's log density from the reported parameters, observation by observation, with a fine grid over its scale. */
function directly({ terms, studentDf }, mixture, state, unit, cluster) {
  const reported = new Float64Array(mixture.parameters.length);
  mixture.report(state, reported);
  const find = (names, at) =>
    reported[
      mixture.parameters.findIndex(
        (p) =>
          names.includes(p.name) &&
          (p.cluster ?? cluster + 1) === cluster + 1 &&
          String(p.at ?? []) === String(at),
      )
    ];
  const positions = [];
  for (let at = panel.offsets[unit] + 1; at < panel.offsets[unit + 1]; at++)
    if (!Number.isNaN(panel.values[at] + panel.values[at - 1])) positions.push(at);
  const residuals = Matrix.columnVector(
    positions.map((at) => {
      const regime = ['low', 'high'][
        mixture.model.regimeAt(state, cluster, panel.starts[unit] + at - panel.offsets[unit])
      ];
      const coefficient = (term) =>
        find(['pooled', 'coefficient'], [term]) ?? find(['pooled', 'coefficient'], [term, regime]);
      return Object.keys(TERMS).reduce(
        (left, term) => left - coefficient(term) * TERMS[term](at),
        panel.values[at],
      );
    }),
  );
  const own = new Matrix(positions.map((at) => terms.cluster.map((term) => TERMS[term](at))));
  const spread = new Matrix(
    terms.cluster.map((a) =>
      terms.cluster.map((b) => find(['covariance'], [a, b]) ?? find(['covariance'], [b, a]) ?? 0),
    ),
  );
  const effects = own.mmul(spread).mmul(own.transpose());
  const given = (scale) =>
    logNormal(
      residuals,
      Matrix.eye(positions.length)
        .mul(find(['variance'], []) / scale)
        .add(Matrix.add(effects, effects.transpose()).div(2)),
    );
  if (studentDf === null) return given(1);
  const half = studentDf / 2;
  const logs = Array.from({ length: 120 }, (_, node) => 3 - node / 8).map(
    (log) => given(Math.exp(log)) + half * (log - Math.exp(log)),
  );
  return logSumExp(logs) + half * Math.log(half) - logGamma(half) - Math.log(8);
}

const CASES = [
  {
    model: 'regression',
    terms: { cluster: ['(intercept)', 'lag1(z)'], pooled: ['lag1'] },
    errorVariance: 'cluster',
  },
  { model: 'switching', terms: { cluster: ['(intercept)'], switching: ['lag1'], pooled: ['lag1(z)'] } },
  { model: 'random-effects', terms: { cluster: ['lag1', '(intercept)', 'lag1(z)'] } },
  { model: 'random-effects', terms: { cluster: ['lag1'], pooled: ['(intercept)', 'lag1(z)'] } },
].flatMap((analysis) => [5, null].map((studentDf) => ({ ...analysis, studentDf, clusters: 2, columns: {} })));

describe.each(CASES)('$model with df $studentDf', (given) => {
  const analysis = completeAnalysis(panel, given);
  const build = (data) => buildMixture({ panel: data, analysis, clusters: 2 });
  const state = new Float64Array(build(panel).stateSize);
  build(selectUnits(panel, [])).drawPrior(state, Random.from(3));
  const logLikelihoods = (data) => {
    const into = new Float64Array(2 * data.units);
    build(data).model.logLikelihoods(state, into);
    return [...into];
  };

  test('has the likelihood of its reported parameters, with no lag across a gap', () => {
    const direct = Array.from({ length: 2 * panel.units }, (_, at) =>
      expect.closeTo(directly(analysis, build(panel), state, at >> 1, at & 1), 3.7),
    );
    expect(logLikelihoods(panel)).toEqual(direct);
    expect(withoutSimd(() => logLikelihoods(panel))).toEqual(direct);
  });

  test('reads a state alike on one unit alone', () => {
    expect(logLikelihoods(selectUnits(panel, [1]))).toEqual(
      logLikelihoods(panel)
        .slice(2, 4)
        .map((value) => expect.closeTo(value, 4)),
    );
  });

  test('trades its clusters without changing prior or likelihood', () => {
    const mixture = build(panel);
    const traded = state.slice();
    mixture.permute(traded, 0, [1, 0]);
    const into = new Float64Array(2 * panel.units);
    mixture.model.logLikelihoods(traded, into);
    expect(mixture.logPrior(traded)).toBeCloseTo(mixture.logPrior(state), 9);
    expect([...into]).toEqual(logLikelihoods(panel).map((_, at, all) => all[at ^ 1]));
  });
});
