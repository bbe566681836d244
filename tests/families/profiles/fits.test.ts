import { describe, expect, it } from 'vitest';
import { adjustedRandIndex, crossTable, mostProbable } from '../../../src/math/partitions';
import { Random } from '../../../src/math/random';
import { worded } from '../../../src/text/phrase';
import { fitPanel } from '../../support/fit';
import { completed, noise, panelOf } from './panels';

const fit = async (panel, analysis) =>
  (
    await fitPanel(
      panel,
      { model: panel.waves.length > 1 ? 'longitudinal' : 'gaussian', ...analysis },
      { quick: true },
    )
  ).fit;

/** Each unit lies at its cluster's corner of a grid. */
const around = (truth, seed, missing = 0) =>
  noise(truth.length, 2, seed, missing).map(([a, b], unit) => [
    a + 8 * (truth[unit] % 3),
    b + 8 * Math.floor(truth[unit] / 3),
  ]);
const inTurn = (units, clusters, run = 1) =>
  Array.from({ length: units }, (_, unit) => Math.floor(unit / run) % clusters);

function agreement({ probabilities, labelSets }, truth, wave = 0) {
  const columns = labelSets[wave].kinds.length;
  return adjustedRandIndex(crossTable(truth, mostProbable(probabilities[wave], columns), columns, columns));
}

const messages = ({ assessment }) =>
  assessment.verdict.findings.map(({ message }) => worded(message)).join('\n');

describe('gaussian', () => {
  it('finds the same clusters on wild scales', async () => {
    const truth = inTurn(90, 3);
    const result = await fit(panelOf(around(truth, 1).map(([a, b]) => [1e-9 * a, 1e12 + 1e6 * b])), {
      clusters: 3,
    });
    expect(agreement(result, truth)).toBe(1);
  });

  it('finds clusters that differ on one variable among several of noise', async () => {
    const truth = inTurn(400, 4);
    const panel = panelOf(noise(400, 6, 1).map(([a, ...rest], unit) => [a + 7 * truth[unit], ...rest]));
    expect(agreement(await fit(panel, { clusters: 4 }), truth)).toBeGreaterThan(0.95);
  });

  it('gives a cluster with a prior of its own the group that suits it', async () => {
    const truth = inTurn(120, 4).map((k) => +(k === 0));
    for (const [cluster, other] of [
      [1, 2],
      [2, 1],
    ]) {
      const clusters = {
        [cluster]: { center: [8, 0], centerWeight: 5 },
        [other]: { center: 0, centerWeight: 5 },
      };
      const { parameters } = await fit(panelOf(around(truth, 2)), { clusters: 2, prior: { clusters } });
      expect(parameters.find((p) => p.name === 'mean' && p.cluster === cluster).mean).toBeGreaterThan(7);
    }
  });

  describe('on rating scales', () => {
    const truth = inTurn(600, 2);
    const rate = (value) => Math.max(1, Math.min(5, Math.round(value)));
    const panel = panelOf(
      noise(600, 4, 3).map((row, unit) => row.map((z) => rate(2.2 + 1.6 * truth[unit] + 0.6 * z))),
    );

    it('is held up by the default prior, even with clusters to spare', async () => {
      expect(messages(await fit(panel, { clusters: 4 }))).not.toMatch(/one value/);
    });

    it('says so where a weak prior lets a cluster collapse', async () => {
      expect(messages(await fit(panel, { clusters: 4, prior: { scale: 0.05 } }))).toMatch(
        /nearly all members have one value/,
      );
    });
  });

  it('fits more variables than a cluster has members, and says what that means', async () => {
    const truth = inTurn(16, 2);
    const panel = panelOf(noise(16, 20, 4).map((row, unit) => row.map((z) => z + 9 * truth[unit])));
    expect(messages(await fit(panel, { clusters: 2 }))).toMatch(/20 variables needs more than 20 members/);
    expect(agreement(await fit(panel, { clusters: 2, covariance: 'diagonal' }), truth)).toBe(1);
  });
});

describe('longitudinal', () => {
  const counts = [2, 5, 3, 4];
  const truth = counts.map((count, t) => inTurn(300, count, t + 1));
  const panel = panelOf(...truth.map((wave, t) => around(wave, t)));

  it('guesses the number of clusters at each wave', () => {
    expect(completed(panel, { clusters: undefined }).clusters).toEqual([counts]);
  });

  it('finds the clusters of every wave, and reports their sizes', async () => {
    const result = await fit(panel, { clusters: [counts] });
    truth.forEach((wave, t) => expect(agreement(result, wave, t)).toBeGreaterThan(0.98));
    const sizes = result.parameters.filter(({ name, wave }) => name === 'size' && wave === 2);
    expect(sizes).toHaveLength(5);
    for (const { mean } of sizes) expect(mean).toBeCloseTo(0.2, 1);
  });

  it('finds a common cluster that nobody is in at the first wave', async () => {
    const paths = [inTurn(150, 2), inTurn(150, 3, 2)];
    const result = await fit(panelOf(...paths.map((wave, t) => around(wave, t))), {
      clusters: 3,
      sameClusters: true,
    });
    expect(agreement(result, paths[1], 1)).toBe(1);
  });

  it('classifies a missed wave from the waves around it', async () => {
    const stayers = inTurn(150, 3);
    const random = Random.from(1);
    const middle = around(stayers, 2).map((row) => (random.uniform() < 0.3 ? [NaN, NaN] : row));
    expect(
      agreement(
        await fit(panelOf(around(stayers, 1), middle, around(stayers, 3)), { clusters: 3 }),
        stayers,
        1,
      ),
    ).toBe(1);
  });
});
