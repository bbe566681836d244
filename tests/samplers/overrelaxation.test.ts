import { expect, it } from 'vitest';
import { drawLogDirichlet } from '../../src/math/dirichlet';
import { mean, variance } from '../../src/math/estimate';
import { overrelaxLogDirichlet } from '../../src/samplers/overrelaxation';
import { Random } from '../../src/math/random';

const PARAMETERS = [8, 0.3, 0, 15, 400];

it('keeps the first three moments of a Dirichlet distribution, and lands on its far side', () => {
  const [random, replicates, logs] = [Random.from(1), 60_000, new Float64Array(PARAMETERS.length)];
  const total = PARAMETERS.reduce((a, b) => a + b);
  const [before, after] = [[], []];
  for (let i = 0; i < replicates; i++) {
    drawLogDirichlet(PARAMETERS, random, logs);
    before.push(logs.map(Math.exp));
    for (let move = 0; move < 3; move++) overrelaxLogDirichlet(PARAMETERS, random, logs);
    after.push(logs.map(Math.exp));
  }
  PARAMETERS.forEach((shape, k) => {
    for (let power = 1, exact = 1; power <= 3; power++) {
      exact *= (shape + power - 1) / (total + power - 1);
      const powers = after.map((shares) => shares[k] ** power);
      expect(Math.abs(mean(powers) - exact)).toBeLessThanOrEqual(
        4 * Math.sqrt(variance(powers) / replicates),
      );
    }
  });
  const centre = PARAMETERS[3] / total;
  expect(mean(after.map((shares, i) => (shares[3] - centre) * (before[i][3] - centre)))).toBeLessThan(0);
});

it('keeps the spread where one share is overrelaxed and its equal is drawn afresh', () => {
  const random = Random.from(1);
  const logs = new Float64Array(2);
  const squares = Array.from({ length: 10_000 }, () => {
    drawLogDirichlet([8, 7], random, logs);
    overrelaxLogDirichlet([8, 7], random, logs);
    return (Math.exp(logs[0]) - 8 / 15) ** 2;
  });
  const exact = (8 * 7) / (15 ** 2 * 16);
  expect(Math.abs(mean(squares) - exact)).toBeLessThan(4 * Math.sqrt(variance(squares) / squares.length));
});

it('comes back at once from far away', () => {
  const logs = Float64Array.of(0, -Infinity);
  overrelaxLogDirichlet([5000, 5000], Random.from(1), logs);
  expect(Math.exp(logs[1])).toBeCloseTo(0.5, 1);
});
