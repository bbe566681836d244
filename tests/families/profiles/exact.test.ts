import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { mean, variance } from '../../../src/math/estimate';
import { Random } from '../../../src/math/random';
import { logGamma, logSumExp } from '../../../src/math/special';
import { mixtureOf, noise, panelOf, priorDraw } from './panels';

const prior = { center: 0, centerWeight: 0.5, df: 7, scale: 4 };

/** From the textbook formula, on the observed variables. */
function logDensity(row, normals, state, cluster) {
  const seen = row.flatMap((value, j) => (Number.isNaN(value) ? [] : [j]));
  if (seen.length === 0) return 0;
  const covariance = Matrix.from1DArray(
    row.length,
    row.length,
    normals.covariances.of(state, cluster),
  ).selection(seen, seen);
  const deviation = Matrix.columnVector(seen.map((j) => row[j] - normals.means.of(state, cluster)[j]));
  const distance = deviation.transpose().mmul(inverse(covariance)).mmul(deviation).get(0, 0);
  return -(seen.length * Math.log(2 * Math.PI) + Math.log(determinant(covariance)) + distance) / 2;
}

describe('gaussian', () => {
  it.each([0, 0.4])('gives the density of the observed values, with a share of %s missing', (missing) => {
    const rows = noise(41, 4, 1, missing);
    const mixture = mixtureOf(panelOf(rows), { prior, deviant: 'uniform' });
    const state = priorDraw(mixture);
    const got = new Float64Array(rows.length * 3);
    mixture.model.logLikelihoods(state, got);
    const widths = [0, 1, 2, 3].map((j) => {
      const seen = rows.map((row) => row[j]).filter(Number.isFinite);
      return Math.max(...seen) - Math.min(...seen);
    });
    rows.forEach((row, unit) => {
      for (const k of [0, 1])
        expect(got[unit * 3 + k]).toBeCloseTo(logDensity(row, mixture.model.stages[0].normals, state, k), 9);
      expect(got[unit * 3 + 2]).toBeCloseTo(
        -row.reduce((sum, value, j) => sum + (Number.isNaN(value) ? 0 : Math.log(widths[j])), 0),
        9,
      );
    });
  });

  it.each(['full', 'diagonal', 'shared'])(
    'has a normalised %s prior: one variable gives the closed-form evidence',
    (covariance) => {
      const values = [0.3, -1.2, 2.5, 0.9];
      const mixture = mixtureOf(panelOf(values.map((value) => [value])), { prior, clusters: 1, covariance });
      const [weight, df] = [0.5 + 4, 7 + 4];
      const scale = 4 + 3 * variance(values) + ((0.5 * 4) / weight) * mean(values) ** 2;
      const evidence =
        logGamma(df / 2) -
        logGamma(3.5) +
        3.5 * Math.log(4) -
        (df / 2) * Math.log(scale) +
        Math.log(0.5 / weight) / 2 -
        2 * Math.log(Math.PI);
      let integral = 0;
      for (let centre = -6; centre < 6; centre += 0.1)
        for (let logVariance = -4; logVariance < 5; logVariance += 0.1) {
          const state = Float64Array.of(0, centre, Math.exp(logVariance));
          integral +=
            0.01 *
            Math.exp(
              mixture.probabilities(state, new Float32Array(4)) + mixture.logPrior(state) + logVariance,
            );
        }
      expect(Math.log(integral)).toBeCloseTo(evidence, 4);
    },
  );

  it('draws one cluster from the conjugate posterior, on wild scales too', () => {
    const rows = noise(30, 2, 2).map(([a, b]) => [1e9 + a, 1e-8 * (a + b)]);
    const own = {
      center: [1e9, 0],
      centerWeight: 2,
      df: 6,
      scale: [
        [3, 0],
        [0, 1e-16],
      ],
    };
    const mixture = mixtureOf(panelOf(rows), { clusters: 1, prior: own });
    const [a, b] = [rows.map((row) => row[0] - 1e9), rows.map((row) => row[1])];
    const products = a.reduce((sum, value, i) => sum + value * b[i], 0) - (30 ** 2 / 32) * mean(a) * mean(b);
    const state = priorDraw(mixture);
    const step = { random: Random.from(1), tuning: new Float64Array(), adapting: false };
    const draws = Array.from(
      { length: 4000 },
      () => (mixture.sweep(state, step), [state[1] - 1e9, state[4]]),
    );
    [(30 * mean(a)) / 32, products / (36 - 3)].forEach((expected, p) => {
      const column = draws.map((draw) => draw[p]);
      expect(Math.abs(mean(column) - expected)).toBeLessThan(4 * Math.sqrt(variance(column) / 4000));
    });
  });
});

describe('longitudinal', () => {
  const waves = [noise(6, 2, 1, 0.3), noise(6, 3, 2, 0.3), noise(6, 1, 3, 0.4), noise(6, 2, 4)];
  const counts = [2, 3, 2, 3];
  const mixture = mixtureOf(panelOf(...waves), { prior, clusters: [counts] });
  const { model } = mixture;
  const state = priorDraw(mixture);

  const allPaths = counts.reduce(
    (paths, count) => paths.flatMap((path) => Array.from({ length: count }, (_, k) => [...path, k])),
    [[]],
  );
  const logJoint = (unit, path) =>
    path.reduce((sum, k, t) => {
      const before = t === 0 ? state[k] : state[model.waveMoves[t - 1].field.at(path[t - 1], k)];
      return sum + before + logDensity(waves[t][unit], model.stages[t].normals, state, k);
    }, 0);
  const joints = waves[0].map((_, unit) => allPaths.map((path) => logJoint(unit, path)));
  const exact = joints.map((logs) => logs.map((log) => Math.exp(log - logSumExp(logs))));

  it('has the likelihood and the probabilities of the sum over all paths', () => {
    const first = new Float32Array(6 * 2);
    expect(mixture.probabilities(state, first)).toBeCloseTo(
      joints.reduce((sum, logs) => sum + logSumExp(logs), 0),
      4,
    );
    mixture.allProbabilities(state, first).forEach((probabilities, t) =>
      probabilities.forEach((probability, at) => {
        const through = exact[Math.floor(at / counts[t])].filter((_, p) => allPaths[p][t] === at % counts[t]);
        expect(probability).toBeCloseTo(
          through.reduce((a, b) => a + b),
          5,
        );
      }),
    );
  });

  it('gives each whole path its exact probability', () => {
    const first = new Float32Array(6 * 2);
    mixture.probabilities(state, first);
    const paths = model.pathsAt(state);
    exact.forEach((probabilities, unit) =>
      allPaths.forEach((path, p) => {
        const steps = [0, 1, 2].map(
          (t) => paths.stepOf(t, unit, new Float64Array(6))[path[t] * counts[t + 1] + path[t + 1]],
        );
        expect(steps.reduce((a, b) => a * b, first[unit * 2 + path[0]])).toBeCloseTo(probabilities[p], 5);
      }),
    );
  });

  it('stays finite over hundreds of waves with moves that are all but impossible', () => {
    const long = panelOf(
      ...Array.from({ length: 300 }, (_, t) => noise(3, 1, t).map(([value]) => [30 * value])),
    );
    const sparse = mixtureOf(long, { prior: { ...prior, move: 1e-4 }, sameClusters: true });
    expect(sparse.probabilities(priorDraw(sparse), new Float32Array(6))).toSatisfy(Number.isFinite);
  });

  it.each([false, true])(
    'keeps likelihood and prior when labels are traded (same clusters: %s)',
    (sameClusters) => {
      const traded = mixtureOf(panelOf(...[1, 2, 3].map((seed) => noise(5, 2, seed))), {
        clusters: 3,
        deviant: 'normal',
        sameClusters,
      });
      const drawn = priorDraw(traded);
      const total = () => traded.probabilities(drawn, new Float32Array(20)) + traded.logPrior(drawn);
      const [before, copy] = [total(), drawn.slice()];
      traded.labelSets.forEach((_, set) => traded.permute(drawn, set, [2, 0, 1, 3]));
      expect(drawn).not.toEqual(copy);
      expect(total()).toBeCloseTo(before, 3);
    },
  );
});
