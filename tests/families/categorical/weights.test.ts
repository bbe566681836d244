import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/math/random';
import { mixtureOf, panelOf, sample } from './panels';

const CHANCES = [0.9, 0.1, 0.1, 0.9, 0.3, 0.7, 0.6, 0.4];
const TRUTH = {
  markov: Float64Array.from(CHANCES, Math.log),
  dirichlet: Float64Array.from(CHANCES, (chance) => Math.round(50 * chance)),
};

/** Half of the population is in each cluster. A survey takes those who end in `b`, and the second cluster, more often. */
function informativeSample(model) {
  const random = Random.from(5);
  const generator = mixtureOf(panelOf(['aaaaaaaaaa'], { states: 'ab' }), { model, clusters: 1 }).model;
  const stateOf = (cluster) => Float64Array.of(0, ...TRUTH[model].subarray(4 * cluster, 4 * cluster + 4));
  const taken = [];
  while (taken.length < 1500) {
    const cluster = random.integer(2);
    const career = [...generator.simulate(stateOf(cluster), Uint8Array.of(0), random).values];
    const chance = (cluster ? 1 : 0.4) * (career.at(-1) ? 1 : 0.25);
    if (random.uniform() < chance)
      taken.push({ cluster, series: career.map((state) => 'ab'[state]).join(''), weight: 1 / chance });
  }
  const meanWeight = taken.reduce((total, { weight }) => total + weight, 0) / taken.length;
  return {
    series: taken.map(({ series }) => series),
    weights: taken.map(({ weight }) => weight / meanWeight),
    start: Uint8Array.from(taken, ({ cluster }) => cluster),
  };
}

describe.each(['markov', 'dirichlet'])('survey weights in %s', (model) => {
  const { series, weights, start } = informativeSample(model);
  const posteriorOf = (weights, sweeps) =>
    sample(mixtureOf(panelOf(series, { states: 'ab', weights }), { model, clusters: 2 }), sweeps, { start });
  const SIZE = { name: 'size', cluster: 1 };
  const RISE = { name: 'transition', cluster: 1, at: ['a', 'b'] };

  test('change nothing when they are equal', () => {
    const [equal, none] = [
      posteriorOf(
        series.map(() => 1),
        400,
      ),
      posteriorOf(null, 400),
    ];
    for (const parameter of [SIZE, RISE]) {
      const [a, b] = [equal(parameter), none(parameter)];
      expect(Math.abs(a.mean - b.mean)).toBeLessThan(4 * Math.hypot(a.error, b.error));
    }
  });

  test('recover the population from an informative sample, which a fit without them misses', () => {
    // Unequal weights leave fewer effective units than the pseudo-posterior's spread supposes.
    const designEffect = weights.reduce((total, weight) => total + weight ** 2, 0) / weights.length;
    const distance = ({ mean, variance }, truth) =>
      Math.abs(mean - truth) / Math.sqrt(variance * designEffect);
    const [weighted, unweighted] = [posteriorOf(weights, 400), posteriorOf(null, 400)];
    for (const [parameter, truth] of [
      [SIZE, 0.5],
      [RISE, 0.1],
    ]) {
      expect(distance(weighted(parameter), truth)).toBeLessThan(3);
      expect(distance(unweighted(parameter), truth)).toBeGreaterThan(3);
    }
  });
});
