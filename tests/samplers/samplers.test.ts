import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { summariseDraws } from '../../src/inference/diagnostics/summarise';
import { Random } from '../../src/math/random';
import { Hamiltonian } from '../../src/samplers/hamiltonian';
import { HiddenChain } from '../../src/samplers/hidden-chain';
import { accepts, acceptsCheaply } from '../../src/samplers/metropolis';
import { ellipticalSliceStep, sliceStep } from '../../src/samplers/slice';

const DRAWS = 20_000;

function expectMean(draws, exact) {
  const { mean, mcse } = summariseDraws([Float64Array.from(draws)]);
  expect(Math.abs(mean - exact)).toBeLessThan(4 * mcse);
}

function chainOf(step) {
  const random = Random.from(1);
  const tally = { accepted: 0, proposed: 0 };
  return { draws: range(DRAWS).map(() => step(random, tally)), tally };
}

test.each([accepts, acceptsCheaply])(
  'Metropolis accepts as often as the ratio says, and counts it',
  (rule) => {
    const { draws, tally } = chainOf((random, own) => Number(rule(Math.log(0.3), random, own)));
    expectMean(draws, 0.3);
    expect(tally).toEqual({ accepted: sum(draws), proposed: DRAWS });
  },
);

test.each([{ width: 0.5, mostWidths: 8 }, { width: 6 }])(
  'the slice sampler keeps an exponential: %j',
  (interval) => {
    let x = 1;
    const { draws, tally } = chainOf(
      (random, own) => (x += sliceStep((step) => (x + step < 0 ? -Infinity : -step), interval, random, own)),
    );
    expectMean(draws, 1);
    expect(tally.accepted).toBe(DRAWS);
    expect(tally.proposed).toBeGreaterThan(DRAWS);
  },
);

test('the elliptical slice sampler keeps a half normal', () => {
  const position = Float64Array.of(1);
  const { draws } = chainOf((random, tally) => {
    const normal = {
      mean: Float64Array.of(0),
      other: Float64Array.of(random.normal()),
      isInRegion: () => position[0] > 0,
    };
    ellipticalSliceStep(position, normal, random, tally);
    return position[0];
  });
  expectMean(draws, Math.sqrt(2 / Math.PI));
});

// With the true curvature nearly every path is taken, so only the second case tests the rule that takes them.
test.each([2, 0.5])(
  'Hamiltonian Monte Carlo keeps the log of a gamma variable, at a curvature of %f',
  (curvature) => {
    const sampler = new Hamiltonian(1, ([x], gradient) => {
      gradient[0] = 2 - Math.exp(x);
      return 2 * x - Math.exp(x);
    });
    const position = Float64Array.of(0);
    const { draws, tally } = chainOf((random, own) => {
      sampler.step(position, Float64Array.of(Math.sqrt(curvature)), 0.8, random, own);
      return Math.exp(position[0]);
    });
    expectMean(draws, 2);
    expectMean(
      draws.map((value) => (value - 2) ** 2),
      2,
    );
    expect(tally.accepted).toBeLessThan(tally.proposed);
  },
);

test('a hidden chain agrees with the sum over all its paths', () => {
  const moves = Float64Array.of(0.9, 0.1, 0.3, 0.7);
  const likelihoods = [0.2, 0.5, 0.1, 0.8, 0.6, 0.3];
  const paths = range(8).map((bits) => [bits >> 2, (bits >> 1) & 1, bits & 1]);
  const weightOf = ([a, b, c]) =>
    likelihoods[a] * moves[2 * a + b] * likelihoods[2 + b] * moves[2 * b + c] * likelihoods[4 + c];
  const chanceOf = (holds) => sum(paths.filter(holds), weightOf) / sum(paths, weightOf);

  const chain = new HiddenChain(2, () => ({
    probabilities: moves,
    offset: 0,
    sourceStride: 2,
    targetStride: 1,
    sources: 2,
    order: 1,
  }));
  chain.begin(3).set(likelihoods);
  expect(chain.filter()).toBeCloseTo(Math.log(sum(paths, weightOf)), 12);
  chain.smooth().forEach((chance, at) =>
    expect(chance).toBeCloseTo(
      chanceOf((path) => path[at >> 1] === at % 2),
      12,
    ),
  );
  const { draws } = chainOf((random) => {
    const path = [];
    chain.drawPath(random, (step, state) => (path[step] = state));
    return Number(path[0] === path[1]);
  });
  expectMean(
    draws,
    chanceOf(([a, b]) => a === b),
  );
});
