import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { logNormalDensity, logNormalTail } from '../../../src/math/normal-tail';
import { drawLargePoisson } from '../../../src/math/poisson';
import { Random } from '../../../src/math/random';
import { logGamma, logSumExp, normalQuantile } from '../../../src/math/special';
import { naturalSpline } from '../../../src/math/spline';
import { withoutSimd } from '../../../src/simd/workspace';
import { curvePanel, LINE, mixtureOf, simulatedVisits } from './panels';

// Each unit's likelihood is written out here from the reported parameters, as the manual states it.

const visits = simulatedVisits(
  (random, unit) => () => ({
    y: unit === 0 ? 0 : random.integer(5),
    many: 300 + random.integer(50),
    yes: unit === 0 ? 0 : random.integer(2),
    amount: Math.exp(random.normal()),
    x: 5 + random.normal(),
    years: 1 + random.integer(3),
  }),
  { units: 4, visits: 5, jitter: 0.9 },
).map((own) => own.map((visit) => ({ ...visit, time: visit.time + 3 })));
visits[1].length = 1;
visits[2][1].y = NaN;
visits.push(visits[3]);

const logistic = (x) => 1 / (1 + Math.exp(-x));
const normal = (value, mean, variance) =>
  logNormalDensity((value - mean) / Math.sqrt(variance)) - Math.log(variance) / 2;
const poisson = (count, mean) => count * Math.log(mean) - mean - logGamma(count + 1);

function negativeBinomial(count, mean, dispersion) {
  const size = 1 / dispersion;
  const ways = logGamma(count + size) - logGamma(size) - logGamma(count + 1);
  return ways + size * Math.log(size / (size + mean)) + count * Math.log(mean / (size + mean));
}

const CASES = {
  normal: [
    'y',
    { distribution: 'normal', errorVariance: 'cluster' },
    ({ y }, eta, of) => normal(y, eta, of('variance')),
  ],
  'log-normal': [
    'amount',
    { distribution: 'log-normal' },
    ({ amount }, eta, of) => normal(Math.log(amount), eta, of('variance')) - Math.log(amount),
  ],
  censored: [
    'y',
    { distribution: 'normal', censor: { min: 0, max: 3 } },
    ({ y }, eta, of) => {
      const sd = Math.sqrt(of('variance'));
      if (y <= 0) return logNormalTail(eta / sd);
      return y >= 3 ? logNormalTail((3 - eta) / sd) : normal(y, eta, sd ** 2);
    },
  ],
  'Poisson with extra zeros and an exposure': [
    'y',
    { distribution: 'poisson', zeroInflated: true, exposure: 'years' },
    ({ y, years }, eta, of) => {
      const ordinary = Math.log(1 - of('extraZeros')) + poisson(y, years * Math.exp(eta));
      return y === 0 ? logSumExp([ordinary, Math.log(of('extraZeros'))]) : ordinary;
    },
  ],
  'negative binomial': [
    'y',
    { distribution: 'negative-binomial' },
    ({ y }, eta, of) => negativeBinomial(y, Math.exp(eta), of('dispersion')),
  ],
  'large counts': [
    'many',
    { distribution: 'negative-binomial' },
    ({ many }, eta, of) => negativeBinomial(many, Math.exp(eta), of('dispersion')),
  ],
  binary: ['yes', {}, ({ yes }, eta) => Math.log(logistic(yes ? eta : -eta))],
  ordinal: [
    'y',
    { distribution: 'ordinal' },
    ({ y }, eta, of) => {
      const atLeast = (value) =>
        value === 0 ? 1 : Number(value < 5 && logistic(eta - of('threshold', String(value))));
      return Math.log(atLeast(y) - atLeast(y + 1));
    },
  ],
};

const NODES = range(-50, 51).map((node) => node * 0.14);

function written(own, outcome, logDensity, of, random) {
  const given = (level, slope) =>
    sum(own, (visit) => {
      if (Number.isNaN(visit[outcome])) return 0;
      const { time, x } = visit;
      const curve = ['(intercept)', '(time)', '(time)^2'].map(
        (term, power) => of('coefficient', term) * time ** power,
      );
      return logDensity(visit, sum(curve) + of('pooled', 'x') * x + level + slope * time, of);
    });
  if (random.length === 0) return given(0, 0);
  const weigh = (integrand) =>
    logSumExp(NODES.map((z) => logNormalDensity(z) + Math.log(0.14) + integrand(z)));
  const first = of('covariance', LINE[0], LINE[0]);
  if (random.length === 1) return weigh((z) => given(Math.sqrt(first) * z, 0));
  const second = of('covariance', LINE[1], LINE[1]);
  const lean = of('covariance', ...LINE) / second;
  const open = Math.sqrt(first - lean ** 2 * second);
  return weigh((z) => weigh((w) => given(lean * Math.sqrt(second) * z + open * w, Math.sqrt(second) * z)));
}

describe.each([
  ['no own terms', [], 8],
  ['own levels', LINE.slice(0, 1), 4],
  ['own levels and slopes', LINE, 3],
])('with %s', (_, random, digits) => {
  const names =
    random.length === 2
      ? ['normal', 'censored', 'binary']
      : Object.keys(CASES).filter((name) => name !== 'large counts' || random.length === 0);
  test.each(names)('the likelihood of %s is as written, on the kernels and without', (name) => {
    const [outcome, keys, logDensity] = CASES[name];
    const panel = curvePanel(visits, { outcomes: [outcome], regressors: ['x', 'years'] });
    const analysis = {
      ...keys,
      clusters: 3,
      // The grid of `written` is even in the prior's terms, so the data must not be much sharper than the prior.
      prior: { df: 10, varianceShape: 10, varianceScale: 10 },
      terms: { cluster: [...LINE, '(time)^2'], pooled: ['x'], random },
    };
    const mixtures = [mixtureOf(panel, analysis), withoutSimd(() => mixtureOf(panel, analysis))];
    const [{ stateSize, parameters }] = mixtures;
    const state = new Float64Array(stateSize);
    const values = new Float64Array(parameters.length);
    mixtures[0].drawPrior(state, Random.from(3));
    mixtures[0].report(state, values);
    const byKey = new Map(
      parameters.map(({ name, cluster, at = [] }, p) => [[name, cluster, ...at].join(), values[p]]),
    );
    const expected = visits.flatMap((own) =>
      [1, 2, 3].map((k) => {
        const known = {};
        const of = (key, first = '', second = '') =>
          (known[key + first + second] ??= [k, undefined]
            .map((cluster) => byKey.get([key, cluster, ...[first, second].filter(Boolean)].join()))
            .find(Number.isFinite));
        return written(own, outcome, logDensity, of, random);
      }),
    );
    for (const { model } of mixtures) {
      const found = new Float64Array(expected.length);
      model.logLikelihoods(state, found);
      expected.forEach((value, at) => expect(found[at]).toBeCloseTo(value, digits));
    }
  });
});

test('both paths take the same steps', () => {
  const panel = curvePanel(visits, { regressors: ['x'] });
  const analysis = {
    distribution: 'negative-binomial',
    clusters: 2,
    terms: { cluster: [...LINE, '(time)^2'], pooled: ['x'] },
  };
  const curvesAfterStart = ({ model, stateSize }) => {
    const state = new Float64Array(stateSize);
    model.start(state, { clusterOf: Uint8Array.of(0, 0, 1, 1, 0) }, Random.from(1));
    return state;
  };
  const plain = curvesAfterStart(withoutSimd(() => mixtureOf(panel, analysis)));
  curvesAfterStart(mixtureOf(panel, analysis)).forEach((value, at) =>
    expect(value).toBeCloseTo(plain[at], 7),
  );
});

test('a given prior is normal on the coefficients as they are reported', () => {
  const panel = curvePanel(visits, { regressors: ['x'] });
  const terms = { cluster: [...LINE, '(time)^2'], pooled: ['x'] };
  const mixture = mixtureOf(panel, {
    distribution: 'normal',
    clusters: 2,
    terms,
    prior: { coefficientSd: 3 },
  });
  const state = new Float64Array(mixture.stateSize);
  const values = new Float64Array(mixture.parameters.length);
  const random = Random.from(1);
  const draws = 2000;
  const squares = new Float64Array(values.length);
  for (let draw = 0; draw < draws; draw++) {
    mixture.drawPrior(state, random);
    mixture.report(state, values);
    values.forEach((value, p) => (squares[p] += (value / 3) ** 2 / draws));
  }
  const own = squares.filter((_, p) => ['coefficient', 'pooled'].includes(mixture.parameters[p].name));
  expect(own).toHaveLength(7);
  for (const square of own) expect(Math.abs(square - 1)).toBeLessThan(4 * Math.sqrt(2 / draws));
});

test('the normal tail inverts the quantile, far out on both sides', () => {
  for (const tail of [1e-200, 1e-17, 1e-9, 0.003, 0.3, 0.5, 0.9, 1 - 1e-6])
    expect(logNormalTail(-normalQuantile(tail)) / Math.log(tail)).toBeCloseTo(1, 9);
});

test('a natural spline passes through its points, is smooth at them, and runs straight beyond', () => {
  const knots = [0, 1, 3, 3.5, 7];
  const values = [2, -1, 0, 4, 1];
  const spline = naturalSpline(knots, values);
  const bend = (x, step = 1e-4) => (spline(x + step) - 2 * spline(x) + spline(x - step)) / step ** 2;
  knots.forEach((knot, i) => {
    expect(spline(knot)).toBeCloseTo(values[i], 12);
    expect(bend(knot)).toBeCloseTo(bend(knot + 2e-4), 1);
  });
  for (const outside of [-2, 9]) expect(bend(outside, 1)).toBeCloseTo(0, 10);
});

test.each([20, 400, 1e7])('a Poisson draw with the mean %d has that mean and variance', (mean) => {
  const random = Random.from(1);
  const scores = range(20_000).map(() => (drawLargePoisson(mean, random) - mean) / Math.sqrt(mean));
  const error = 1 / Math.sqrt(scores.length);
  expect(Math.abs(sum(scores) / scores.length)).toBeLessThan(4 * error);
  expect(Math.abs(sum(scores, (score) => score ** 2) / scores.length - 1)).toBeLessThan(
    4 * Math.SQRT2 * error,
  );
});

test.each(['y', 'many'])(
  'a negative binomial %s with next to no dispersion has the Poisson likelihood',
  (outcome) => {
    const panel = curvePanel(visits, { outcomes: [outcome] });
    const mixture = mixtureOf(panel, {
      distribution: 'negative-binomial',
      terms: { cluster: LINE },
      clusters: 1,
    });
    const state = new Float64Array(mixture.stateSize);
    mixture.drawPrior(state, Random.from(2));
    const likelihoodsAt = (dispersion) => {
      state[mixture.domains.find(({ kind }) => kind === 'positive').at[0]] = dispersion;
      const into = new Float64Array(panel.units);
      mixture.model.logLikelihoods(state, into);
      return into;
    };
    const ofPoisson = likelihoodsAt(0);
    for (const dispersion of [1e-13, 1e-17, 1e-30])
      likelihoodsAt(dispersion).forEach((log, unit) => expect(log).toBeCloseTo(ofPoisson[unit], 4));
  },
);
