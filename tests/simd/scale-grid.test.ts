import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scaleGridOf } from '../../src/simd/scale-grid';
import { withoutSimd } from '../../src/simd/workspace';
import { logSumExp } from '../../src/math/special';

const STEP = 0.004;

/** The function on a far finer and wider grid. */
function fineGrid({ shape, rate, directions }) {
  return Array.from({ length: 12_000 }, (_, node) => {
    const scale = (shape / rate) * Math.exp(4 - node * STEP);
    const effects = directions.map(
      ([spread, misfit]) => Math.log1p(scale * spread) + (scale * misfit) / (1 + scale * spread),
    );
    return { scale, log: shape * Math.log(scale) - rate * scale - effects.reduce((a, b) => a + b) / 2 };
  });
}

const between = (low, high) =>
  fc.integer({ min: 0, max: 1000 }).map((at) => low * (high / low) ** (at / 1000));
const problems = fc.record({
  shape: between(1, 400),
  rate: between(0.5, 1e4),
  directions: fc.array(fc.tuple(between(1e-4, 1e6), between(1e-3, 1e7)), { minLength: 1, maxLength: 4 }),
});

describe.each([
  ['in SIMD', scaleGridOf],
  ['in plain TypeScript', (size) => withoutSimd(() => scaleGridOf(size))],
])('the grid of scales %s', (_, build) => {
  function gridOf({ directions }) {
    const grid = build(directions.length);
    directions.forEach(([spread, misfit], j) => ([grid.spreads[j], grid.misfits[j]] = [spread, misfit]));
    return grid;
  }

  test('integrates to within 1e-4, also for outliers and two modes', () => {
    const agrees = fc.property(problems, (problem) => {
      const exact = logSumExp(fineGrid(problem).map(({ log }) => log)) + Math.log(STEP);
      expect(Math.abs(gridOf(problem).integrate(problem.shape, problem.rate) - exact)).toBeLessThan(1e-4);
    });
    fc.assert(agrees, { seed: 1, numRuns: 100 });
  });

  test('picks scales with the right mean and variance', () => {
    const problem = { shape: 3, rate: 2, directions: [[4, 30]] };
    const nodes = fineGrid(problem);
    const total = logSumExp(nodes.map(({ log }) => log));
    const grid = gridOf(problem);
    const picks = [];
    for (let shift = 0.05; shift < 1; shift += 0.1)
      for (let u = 0.0001; u < 1; u += 0.0002) picks.push(grid.pick(3, 2, shift, u));
    for (const power of [1, 2]) {
      const exact = nodes.reduce((sum, { scale, log }) => sum + scale ** power * Math.exp(log - total), 0);
      expect(picks.reduce((sum, scale) => sum + scale ** power, 0) / picks.length / exact).toBeCloseTo(1, 2);
    }
  });
});
