import { expect, it } from 'vitest';
import { exponentiate, takeLogs } from '../../src/simd/elementwise';

it('takes exponentials and logarithms to 13 digits over their whole range', () => {
  const powers = Float64Array.from({ length: 5001 }, (_, i) => 0.2791 * (i - 2500));
  const [exponentials, logs] = [powers.slice(), powers.map(Math.exp)];
  exponentiate(exponentials);
  takeLogs(logs);
  expect(Math.max(...powers.map((power, i) => Math.abs(exponentials[i] / Math.exp(power) - 1)))).toBeLessThan(
    2e-13,
  );
  expect(Math.max(...powers.map((power, i) => Math.abs(logs[i] - power)))).toBeLessThan(2e-13);
});

it('keeps the impossible impossible', () => {
  const values = Float64Array.of(-Infinity, 0, -1e5);
  exponentiate(values);
  expect([...values]).toEqual([0, 1, 0]);
  takeLogs(values);
  expect([...values]).toEqual([-Infinity, 0, -Infinity]);
});
