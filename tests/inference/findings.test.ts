import { expect, test } from 'vitest';
import { judge } from '../../src/inference/verdict/verdict';
import { exchangeableLabels } from '../../src/models/labels';

/** The verdict on two sharp clusters of ten units each, with these solutions and diagnostics. */
function verdictOn({ weights = [[1, 0]], rhat = 1, isScattered = false, unreachedShare = 0, shown = 0 }) {
  const fit = {
    clusters: 2,
    labelSets: [exchangeableLabels(2)],
    sampling: { chains: 4, warmup: 500, draws: 2000, thin: 4 },
    solutions: weights.map(([probability, probabilitySe]) => ({ probability, probabilitySe })),
    shown,
    landscape: { isScattered },
    parameters: [{ name: 'size', cluster: 1, mean: 0.5, sd: 0.1, rhat, essBulk: 900, essTail: 900 }],
    probabilities: [Float32Array.from({ length: 40 }, (_, at) => Number(at % 4 === 0 || at % 4 === 3))],
  };
  const { level, findings } = judge(fit, { criteria: {}, warnings: [], unreachedShare });
  return {
    level,
    text: findings.map(({ message }) => message).join(' '),
    remedies: findings.flatMap(({ remedy }) => remedy?.action ?? []),
  };
}

const UNSETTLED = [
  [0.6, 0.3],
  [0.4, 0.3],
];

test('a solution with nearly all the probability needs no word', () => {
  expect(
    verdictOn({
      weights: [
        [0.99, 0.002],
        [0.01, 0.002],
      ],
    }).level,
  ).toBe('good');
});

test('weights that are not settled are a fault of the run, and no means are then called usable', () => {
  const { level, text, remedies } = verdictOn({ weights: UNSETTLED, rhat: 1.02 });
  expect([level, ...new Set(remedies)]).toEqual(['bad', 'run-longer']);
  expect(text).toContain('rough within solution 1');
  expect(text).not.toContain('usable');
});

test('without sharp solutions, running longer is not offered', () => {
  const { level, text, remedies } = verdictOn({ weights: UNSETTLED, rhat: 1.3, isScattered: true });
  expect([level, ...remedies]).toEqual(['bad', 'fewer-clusters']);
  expect(text).toContain('no sharp solutions');
});

test('nor is it for a solution so improbable that longer chains would bring it too few draws', () => {
  const weights = [
    [0.97, 0.002],
    [0.03, 0.002],
  ];
  expect(verdictOn({ weights, rhat: 1.02 }).remedies).toEqual(['run-longer']);
  expect(verdictOn({ weights, rhat: 1.02, shown: 1 }).remedies).toEqual([]);
});

test('scattered searches say nothing against a solution that holds all and has converged', () => {
  expect(verdictOn({ isScattered: true }).level).toBe('good');
});

test('a mode that no chain reached is owned up to', () => {
  expect(verdictOn({ unreachedShare: 0.7 })).toMatchObject({
    level: 'bad',
    text: expect.stringContaining('70.0%'),
  });
});
