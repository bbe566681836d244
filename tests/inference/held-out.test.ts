import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { combineFolds, FOLDS } from '../../src/inference/held-out';
import { mean, variance } from '../../src/math/estimate';
import { Random } from '../../src/math/random';

test("the held-out score's error is its spread over random streams, where a fold's units share their luck", () => {
  const units = 200;
  const random = Random.from(1);
  const division = () => {
    const shuffled = random.permutation(units);
    return range(FOLDS).map((fold) => {
      const own = shuffled.filter((_, i) => i % FOLDS === fold);
      const luck = 0.3 * random.normal();
      return { units: own, scores: Float64Array.from(own, (unit) => -unit + luck + 0.5 * random.normal()) };
    });
  };
  const results = range(1000).map(() => combineFolds([division(), division()], units));
  const spread = Math.sqrt(variance(results.map(({ heldOutLogScore }) => heldOutLogScore)));
  const stated = Math.sqrt(mean(results.map(({ heldOutLogScoreSe }) => heldOutLogScoreSe ** 2)));
  // The spread has a relative error of 1 / √2000. Each division's luck also shows in the other's folds, which
  // overstates the variance by a fifth.
  expect(Math.abs(stated / Math.sqrt(1.2) / spread - 1)).toBeLessThan(4 / Math.sqrt(2000));
});
