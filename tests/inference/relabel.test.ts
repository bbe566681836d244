import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulateCareers } from '../../replication/careers';
import { stateAt } from '../../src/inference/posterior';
import { Landmarks, logsOf, matchLabels, ordersBySize, permuteState } from '../../src/inference/relabel';
import { adjustedRandIndex, crossTable, mostProbable } from '../../src/math/partitions';
import { exchangeableLabels } from '../../src/models/labels';
import { fitCsv } from '../support/fit';

const { csv, clusterOf } = simulateCareers(4, 400, 30, 2);

test('relabelling undoes any permutation of a draw', async () => {
  const { run, fit, context } = await fitCsv(csv, { clusters: 4 });
  const { mixture } = context.posterior;
  const landmarks = new Landmarks(
    { panel: run.dataset.panel, analysis: run.analysis, clusters: 4 },
    fit.landmarks,
  );
  const { kept, position } = fit.chains[0];
  fc.assert(
    fc.property(
      fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
      fc.nat(kept.count - 1),
      (order, draw) => {
        const state = stateAt(kept, draw).slice();
        permuteState(mixture, state, [order]);
        permuteState(mixture, state, landmarks.match(state, logsOf(position.pivot)));
        expect(state).toEqual(stateAt(kept, draw));
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

test('every seed gives the same clusters in the same order, the largest first', async () => {
  const partitions = [];
  for (const seed of [1, 2, 3]) {
    const { fit } = await fitCsv(csv, { clusters: 4, sampler: { chains: 2, warmup: 100, draws: 200, seed } });
    const sizes = fit.parameters.filter(({ name }) => name === 'size').map(({ mean }) => mean);
    expect(sizes).toEqual([...sizes].sort((a, b) => b - a));
    partitions.push(mostProbable(fit.probabilities[0], 4));
  }
  for (const partition of partitions) {
    expect(partition.filter((cluster, unit) => cluster !== partitions[0][unit]).length).toBeLessThan(8);
    expect(adjustedRandIndex(crossTable(partition, clusterOf, 4, 4))).toBeGreaterThan(0.7);
  }
});

test("the sampler's own labels can be had back", async () => {
  const { fit, context } = await fitCsv(simulateCareers(1, 12, 6, 1).csv, {
    clusters: 3,
    sampler: { chains: 1, warmup: 0, draws: 60 },
  });
  const { run, posterior } = context;
  const landmarks = new Landmarks(
    { panel: run.dataset.panel, analysis: run.analysis, clusters: 3 },
    fit.landmarks,
  );
  const { kept, position } = fit.chains[0];
  const raw = posterior.beforeRelabelling(kept);
  expect(raw.states).not.toEqual(kept.states);
  for (let draw = 0; draw < kept.count; draw++)
    expect(landmarks.match(stateAt(raw, draw), logsOf(position.pivot))).toEqual([
      [...kept.rawLabels.subarray(3 * draw, 3 * draw + 3)],
    ]);
});

test('the deviant cluster keeps its place', () => {
  const labels = exchangeableLabels(2, true);
  const [pivot, swapped] = [Float32Array.of(1, 0, 0, 0, 0, 1), Float32Array.of(0, 0, 1, 1, 0, 0)];
  expect(matchLabels([labels], [swapped], logsOf([pivot]))[0][2]).toBe(2);
  expect(ordersBySize([labels], [Float32Array.of(0.1, 0.2, 0.7)], null)).toEqual([[1, 0, 2]]);
});

test("the adjusted Rand index has Hubert and Arabie's value", () => {
  expect(
    adjustedRandIndex([
      [2, 1, 0],
      [0, 1, 2],
    ]),
  ).toBeCloseTo(8 / 33, 12);
  expect(
    adjustedRandIndex([
      [0, 4],
      [3, 0],
    ]),
  ).toBe(1);
});
