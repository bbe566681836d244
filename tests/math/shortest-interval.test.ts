import { expect, test } from 'vitest';
import { shortestEstimateOf } from '../../src/math/shortest-interval';

test('the shortest interval of an exponential distribution begins at 0', () => {
  const draws = Array.from({ length: 10_000 }, (_, i) => -Math.log((i + 0.5) / 10_000));
  const { mean, q025, q975 } = shortestEstimateOf(draws);
  expect([mean, q025, q975]).toEqual([1, 0, Math.log(20)].map((value) => expect.closeTo(value, 2)));
});
