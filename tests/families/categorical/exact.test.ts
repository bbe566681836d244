import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { logBeta } from '../../../src/math/dirichlet';
import { Random } from '../../../src/math/random';
import { logGamma } from '../../../src/math/special';
import { fitPanel } from '../../support/fit';
import { expectWithinErrors, mixtureOf, panelOf, sample, summary } from './panels';

const TINY = ['aaaaab', 'abababa', 'bbbbba', 'aaaabb', 'babab'];
const ASSIGNMENTS = Array.from({ length: 2 ** TINY.length }, (_, bits) =>
  TINY.map((_, i) => (bits >> i) & 1),
);

const countOf = (series, move) => sum(series, (one) => sum([...one], (_, t) => one.startsWith(move, t)));
const rowOf = (series, from) => [...'ab'].map((to) => countOf(series, from + to));
const logUrn = (prior, counts) => logBeta(prior.map((value, k) => value + counts[k])) - logBeta(prior);

/** The joint probability of the panel and each assignment, from a cluster's marginal likelihood. */
function assignmentWeights(evidenceOf) {
  return ASSIGNMENTS.map((clusterOf) => {
    const [first, second] = [0, 1].map((k) => TINY.filter((_, i) => clusterOf[i] === k));
    return Math.exp(logUrn([4, 4], [first.length, second.length])) * evidenceOf(first) * evidenceOf(second);
  });
}

async function expectEvidence(series, options, exact) {
  const analysis = {
    model: 'markov',
    clusters: 2,
    sampler: { chains: 2, warmup: 100, draws: 1500 },
    ...options,
  };
  const { criteria } = (await fitPanel(panelOf(series, { states: 'ab' }), analysis)).fit.assessment;
  expect(criteria.logMarginalLikelihoodSe).toBeLessThan(0.05);
  expectWithinErrors(
    { mean: criteria.logMarginalLikelihood, error: criteria.logMarginalLikelihoodSe },
    Math.log(exact),
  );
}

/** The exact chance that the first unit shares a cluster with each other. */
function togetherWithFirst(evidenceOf) {
  const weights = assignmentWeights(evidenceOf);
  return TINY.map(
    (_, i) => sum(weights, (weight, a) => weight * (ASSIGNMENTS[a][i] === ASSIGNMENTS[a][0])) / sum(weights),
  );
}

function expectTogether(options, exact) {
  const mixture = mixtureOf(panelOf(TINY, { states: 'ab' }), { clusters: 2, ...options });
  const drawn = [];
  sample(mixture, 20_000, { watch: () => drawn.push(mixture.allocation.clusterOf.slice()) });
  exact.forEach((chance, i) =>
    expectWithinErrors(summary(drawn.map((clusterOf) => +(clusterOf[i] === clusterOf[0]))), chance),
  );
}

function logLikelihoodsOf(mixture, state) {
  const into = new Float64Array(mixture.panel.units * mixture.columns);
  mixture.model.logLikelihoods(state, into);
  return into;
}

function priorDraw(mixture) {
  const state = new Float64Array(mixture.stateSize);
  mixture.drawPrior(state, Random.from(3));
  return state;
}

describe('markov', () => {
  test('with one cluster has the conjugate posterior, and a gap is no transition', () => {
    const posterior = sample(mixtureOf(panelOf(['aaab.ca', 'abac', 'aa']), { clusters: 1 }), 8000);
    const parameters = { a: 2 + 3, b: 1 + 2, c: 1 + 1 };
    for (const [to, parameter] of Object.entries(parameters)) {
      const drawn = posterior({ name: 'transition', at: ['a', to] });
      expectWithinErrors(drawn, parameter / 10);
      expect(drawn.variance / ((parameter * (10 - parameter)) / (100 * 11))).toBeCloseTo(1, 1);
    }
    expectWithinErrors(posterior({ name: 'transition', at: ['b', 'c'] }), 1 / 5);
  });

  test('agrees with the sum over all assignments', () => {
    const evidenceOf = (series) =>
      Math.exp(logUrn([2, 1], rowOf(series, 'a')) + logUrn([1, 2], rowOf(series, 'b')));
    expectTogether({}, togetherWithFirst(evidenceOf));
  });

  test('agrees with that sum under a sparse prior, with the first state', () => {
    const startsOf = (series) => [...'ab'].map((state) => series.filter((one) => one[0] === state).length);
    const evidenceOf = (series) =>
      Math.exp(
        logUrn([0.1, 0.2], rowOf(series, 'a')) +
          logUrn([0.2, 0.1], rowOf(series, 'b')) +
          logUrn([0.2, 0.2], startsOf(series)),
      );
    expectTogether({ firstState: true, prior: { stay: 0.1, move: 0.2 } }, togetherWithFirst(evidenceOf));
  });

  test('has the share of stayers and the evidence of the mover-stayer model', async () => {
    const series = ['aaaa', 'aaa', 'bbbb', 'aabb', 'baa'];
    const movers = series.slice(3);
    const cases = Array.from({ length: 8 }, (_, bits) => {
      const moving = [...movers, ...series.slice(0, 3).filter((_, i) => (bits >> i) & 1)];
      const stayers = series.length - moving.length;
      const log =
        logUrn([4, 4], [moving.length, stayers]) +
        logUrn([2, 1], rowOf(moving, 'a')) +
        logUrn([1, 2], rowOf(moving, 'b'));
      return { weight: Math.exp(log), size: (4 + stayers) / (8 + series.length) };
    });
    const posterior = sample(
      mixtureOf(panelOf(series, { states: 'ab' }), { clusters: 2, stayers: true }),
      8000,
    );
    expectWithinErrors(
      posterior({ name: 'size', cluster: 2 }),
      sum(cases, ({ weight, size }) => weight * size) / sum(cases, ({ weight }) => weight),
    );
    expect(posterior({ name: 'transition', cluster: 2, at: ['b', 'b'] })).toMatchObject({
      mean: 1,
      variance: 0,
    });
    await expectEvidence(
      series,
      { stayers: true },
      sum(cases, ({ weight }) => weight),
    );
  });

  test('has the exact evidence with a gap, imputed or set apart', async () => {
    const evidenceOf = (series) =>
      Math.exp(logUrn([2, 1], rowOf(series, 'a')) + logUrn([1, 2], rowOf(series, 'b')));
    const options = { clusters: 1, gaps: 'impute' };
    await expectEvidence(['aaa.bba'], options, evidenceOf(['aaaabba']) + evidenceOf(['aaabbba']));
    await expectEvidence(['aaa.bba'], { ...options, plain: true }, evidenceOf(['aaa', 'bba']) / 2);
  });

  test.each([{}, { order: 2 }, { order: 2, breaks: ['t4'] }])(
    'sums a gap over all its fillings: %o',
    (options) => {
      const analysis = { clusters: 2, ...options };
      const gappy = mixtureOf(panelOf(['ab.c..ab', 'abcabcab']), { ...analysis, gaps: 'impute' });
      const fillings = [...'abc'].flatMap((x) =>
        [...'abc'].flatMap((y) => [...'abc'].map((z) => `ab${x}c${y}${z}ab`)),
      );
      const state = priorDraw(gappy);
      const filled = logLikelihoodsOf(mixtureOf(panelOf(fillings), analysis), state);
      const chances = fillings.map((_, i) => Math.exp(filled[2 * i + 1]));
      expect(logLikelihoodsOf(gappy, state)[1]).toBeCloseTo(Math.log(sum(chances)), 10);

      const smoothed = gappy.model.imputed.meanStates([gappy.model.transitions(state)], 1, 0);
      const exact = sum(chances, (chance, i) => chance * (fillings[i][2] === 'b')) / sum(chances);
      expect(smoothed[1]).toBeCloseTo(exact, 10);
    },
  );
});

describe('dirichlet', () => {
  const prior = { strength: 3, persistence: 0.6, shape: 2, rate: 1.5 };
  const values = Array.from({ length: 40 }, (_, i) => i + 1);
  const grid = values.flatMap((stay) => values.map((move) => [stay, move]));
  const [stayChance, moveChance] = [1.8 / 4.5, 1.2 / 4.5];
  const priorOf = ([stay, move]) =>
    Math.exp(logGamma(stay + move) - logGamma(stay) - logGamma(move)) *
    (1.5 / 4.5) ** 2 *
    stayChance ** (stay - 1) *
    moveChance ** (move - 1);
  /** For each point of the grid, prior times likelihood of one row. */
  const weightsOf = (series, from) => {
    const rows = series.map((one) => (from === 'a' ? rowOf([one], from) : rowOf([one], from).reverse()));
    return grid.map((point) => priorOf(point) * Math.exp(sum(rows, (row) => logUrn(point, row))));
  };

  test('has a prior that sums to 1', () => {
    const { model } = mixtureOf(panelOf(TINY, { states: 'ab' }), { model: 'dirichlet', clusters: 1, prior });
    const density = (point) => Math.exp(model.logPrior(Float64Array.from([0, ...point, 1, 1])));
    expect(sum(grid, density) / priorOf([1, 1])).toBeCloseTo(1, 5);
  });

  test('with one cluster has the posterior of a sum over all whole numbers', () => {
    const weights = weightsOf(TINY, 'a');
    const meanOf = (value) => sum(grid, (point, i) => weights[i] * value(point)) / sum(weights);
    const posterior = sample(
      mixtureOf(panelOf(TINY, { states: 'ab' }), { model: 'dirichlet', clusters: 1, prior }),
      12_000,
    );
    expectWithinErrors(posterior({ name: 'precision', at: ['a'] }), meanOf(sum));
    expectWithinErrors(
      posterior({ name: 'transition', at: ['a', 'a'] }),
      meanOf((point) => point[0] / sum(point)),
    );
  });

  test('agrees with the sum over all assignments', async () => {
    const evidenceOf = (series) => sum(weightsOf(series, 'a')) * sum(weightsOf(series, 'b'));
    expectTogether({ model: 'dirichlet', prior }, togetherWithFirst(evidenceOf));
    await expectEvidence(TINY, { model: 'dirichlet', prior }, sum(assignmentWeights(evidenceOf)));
  });

  test('has a continuous prior that integrates to 1', () => {
    const options = {
      model: 'dirichlet',
      clusters: 1,
      absorbing: ['b'],
      prior: { continuous: true, strength: 3 },
    };
    const { model } = mixtureOf(panelOf(['aab'], { states: 'ab' }), options);
    const logs = Array.from({ length: 100 }, (_, i) => -16 + 0.2 * i);
    const mass = sum(logs, (x) => sum(logs, (y) => Math.exp(model.logPrior(Float64Array.of(0, x, y, 0, 0)))));
    expect(mass * 0.2 ** 2).toBeCloseTo(1, 4);
  });

  test('gives a unit the likelihood of Pólya’s urn', () => {
    const mixture = mixtureOf(panelOf(['aaba'], { states: 'ab' }), { model: 'dirichlet', clusters: 1 });
    expect(logLikelihoodsOf(mixture, Float64Array.of(0, 3, 2, 1, 4))[0]).toBeCloseTo(
      Math.log((3 / 5) * (2 / 6) * (1 / 5)),
      12,
    );
  });
});
