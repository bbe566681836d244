import { expect, test } from 'vitest';
import { mean, variance } from '../../src/math/estimate';
import { Random } from '../../src/math/random';
import { InverseWishart } from '../../src/math/wishart';

const COUNT = 40_000;

function expectMean(draw, expected) {
  const values = Float64Array.from({ length: COUNT }, draw);
  expect(Math.abs(mean(values) - expected)).toBeLessThan(4 * Math.sqrt(variance(values) / COUNT));
}

test('the generator is xoshiro128**', () => {
  const random = new Random(Int32Array.of(1, 2, 3, 4));
  expect([0, 1, 2, 3].map(() => random.uint32())).toEqual([11520, 0, 5927040, 70819200]);
});

test('each list of keys has a stream of its own', () => {
  const firsts = [[1, 2], [2, 1], [1, 2, 0], [1], [0], [2 ** 32 - 1]].map((keys) =>
    Random.from(...keys).uint32(),
  );
  expect(new Set(firsts).size).toBe(6);
  expect(Random.from(1, 2).uint32()).toBe(firsts[0]);
});

test('normal draws have the right moments and tails', () => {
  const random = Random.from(1);
  [0, 1, 0, 3].forEach((moment, i) => expectMean(() => random.normal() ** (i + 1), moment));
  expectMean(() => Number(random.normal() > 2), 0.02275);
});

test.each([0.3, 1, 7.5, 1e6])('gamma draws with shape %d have the right moments', (shape) => {
  const random = Random.from(2);
  expectMean(() => random.gamma(shape), shape);
  expectMean(() => (random.gamma(shape) - shape) ** 2, shape);
});

test('the log of a gamma draw does not underflow', () => {
  const random = Random.from(3);
  // The digamma function at 1e-4.
  expectMean(() => random.logGamma(1e-4), -10000.577);
});

test('inverse Wishart draws have the mean scale / (df − size − 1)', () => {
  const [random, wishart, draw] = [Random.from(4), new InverseWishart(2), new Float64Array(4)];
  const scale = Float64Array.of(2, -1, -1, 5);
  for (const cell of [0, 1, 3])
    expectMean(() => (wishart.draw(10, scale, random, draw), draw[cell]), scale[cell] / 7);
});
