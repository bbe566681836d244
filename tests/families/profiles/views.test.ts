import { beforeAll, describe, expect, it } from 'vitest';
import { RunService } from '../../../src/engine/run-service';
import { profileExamples } from '../../../src/families/profiles/examples';
import { pupilProfilesCsv, schoolYearsCsv } from '../../../src/families/profiles/examples/pupils';
import { whatIsOdd } from '../../../src/families/profiles/views/deviants';
import { Posterior } from '../../../src/inference/posterior';
import { describeClusters } from '../../../src/views/registry';
import { AWKWARD } from '../../support/awkward';
import { canvasOf, textsOf } from '../../support/figures';
import { fitCsv, fitPanel, variantsOf } from '../../support/fit';
import { dataOf, listingRows, show, showAll, viewOf, withoutData } from '../../support/views';
import { noise, panelOf } from './panels';

const tableOf = async (id, context, options) => (await show(id, context, options)).table;
const cellsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

async function withCompleteCases(csv, analysis) {
  const { session, run, ref } = await fitCsv(csv, analysis);
  await new RunService(session).compare(run.id, 'complete-cases');
  return session.contextOf(ref);
}

const pupils = pupilProfilesCsv(300);
const contexts = {};
beforeAll(async () => {
  contexts.section = await withCompleteCases(pupils, profileExamples[0].analysis);
  contexts.sameClusters = await withCompleteCases(schoolYearsCsv(150), profileExamples[1].analysis);

  // The groups trade sizes, and so numbers, between the first two waves. The last has one variable.
  const groups = [(unit) => +(unit % 3 === 0), (unit) => +(unit % 4 !== 1), (unit) => unit % 2];
  const panel = panelOf(
    ...[5, 5, 1].map((size, t) =>
      noise(80, size, t, 0.1).map((row, unit) => row.map((z) => z + 6 * groups[t](unit))),
    ),
  );
  for (const wave of panel.waves) wave.measures = wave.variables = AWKWARD.slice(0, wave.variables.length);
  contexts.ownClusters = (
    await fitPanel(panel, { model: 'longitudinal', clusters: 2, deviant: 'uniform' }, { quick: true })
  ).context;
});

describe.each(['section', 'sameClusters', 'ownClusters'])('every view of the fit "%s"', (name) => {
  it('has a sound table and figure, wide and narrow', async () => {
    const context = contexts[name];
    const lastChoices = ({ controls }) =>
      Object.fromEntries(
        (controls?.(context) ?? []).flatMap(({ key, options }) =>
          options ? [[key, options.at(-1).value]] : [],
        ),
      );
    await showAll(context, { widths: [1100], mayBeEmpty: ['deviants'] });
    await showAll(context, { widths: [358], mayBeEmpty: ['deviants'], optionsFor: lastChoices });
  });

  it('works without the data or the memberships where it says so', async () => {
    const { run, fit } = contexts[name];
    const saved = withoutData(contexts[name]);
    expect(describeClusters(saved.run, saved.posterior)).toEqual(
      describeClusters(run, contexts[name].posterior),
    );
    const running = { ...fit, probabilities: [], assessment: null };
    const live = {
      ...contexts[name],
      fit: running,
      posterior: new Posterior(running, contexts[name].posterior.mixture),
    };
    await showAll(saved, { widths: [1100] });
    await showAll(live, { widths: [1100] });
  });
});

describe('a cross-section', () => {
  const rows = cellsOf(pupils);

  it('lists as deviant only cases that were drawn from no pattern', () => {
    const listed = listingRows('deviant-cases', contexts.section, { percent: 90 }).map(
      ([id]) => rows[id - 1][1],
    );
    expect(listed.length).toBeGreaterThan(2);
    expect(new Set(listed)).toEqual(new Set(['no pattern']));
  });

  it('says what is odd: a far value, or one that does not go with the others', () => {
    const measures = ['a', 'b'];
    expect(whatIsOdd({ measures, alone: [1, -3.2], givenOthers: [3, -4] })).toBe('b is 3.2 sd too low');
    expect(whatIsOdd({ measures, alone: [2, -1.5], givenOthers: [4.1, -3.9] })).toBe(
      'a is 4.1 sd too high for its other values',
    );
  });

  it('completes the data m times, changing only the gaps', () => {
    const completed = listingRows('completed-data', contexts.section, { sets: 3 });
    expect(completed).toHaveLength(3 * rows.length);
    rows.forEach((row, unit) =>
      row.slice(2).forEach((cell, j) => {
        const values = new Set([0, 1, 2].map((set) => completed[set * rows.length + unit][2 + j]));
        if (cell === '') expect([...values].filter(Number.isFinite)).toHaveLength(3);
        else expect(values).toEqual(new Set([Number(cell)]));
      }),
    );
  });

  it('counts the units with gaps as left out of the complete cases', async () => {
    const table = await tableOf('complete-cases', contexts.section);
    expect(table.rows.at(-1).slice(0, 2)).toEqual([
      'Left out',
      rows.filter((row) => row.includes('')).length,
    ]);
    for (const k of [0, 1, 2, 3]) expect(table.rows[k][2 + k]).toBeGreaterThan(0.9);
  });

  it("explains less variance than k-means, which aims at nothing else, and agrees with it and Ward's method", async () => {
    const [own, , kMeans, ward] = (await tableOf('k-means-and-ward', contexts.section)).rows;
    expect(kMeans[1]).toBeGreaterThan(Math.max(own[1], ward[1]));
    expect(own[2]).toBeGreaterThan(own[1]);
    expect(Math.min(kMeans[3], ward[3])).toBeGreaterThan(0.7);
  });

  it('shows the misfit of one cluster where there are four', async () => {
    const { context } = await fitCsv(pupils, {
      ...profileExamples[0].analysis,
      clusters: 1,
      deviant: undefined,
    });
    const misses = async (of) =>
      (await dataOf('profile-check', of)).statistics.filter(({ above }) => above < 0.01 || above > 0.99)
        .length;
    expect(await misses(context)).toBeGreaterThan(2);
    expect(await misses(contexts.section)).toBe(0);
  });
});

it('imputes intervals that hold the values taken away, and are narrower than the overall spread', async () => {
  const whole = noise(400, 3, 9).map(([a, b, c], unit) => [a + 5 * (unit % 2), a + 0.5 * b, c]);
  const panel = panelOf(whole.map(([a, b, c], unit) => [a, unit % 5 < 2 ? NaN : b, c]));
  const { context } = await fitPanel(panel, { model: 'gaussian', clusters: 2 }, { quick: true });
  const imputed = listingRows('imputed-values', context);
  const held = imputed.filter(([id, , , , low, high]) => low < whole[id - 1][1] && whole[id - 1][1] < high);
  expect(imputed).toHaveLength(160);
  expect(Math.abs(held.length - 0.95 * 160)).toBeLessThan(4 * Math.sqrt(160 * 0.95 * 0.05));
  expect(imputed.reduce((sum, [, , , sd]) => sum + sd / 160, 0)).toBeLessThan(0.65);
});

describe('several waves', () => {
  it('give like clusters one colour, whatever their numbers', () => {
    const [first, second] = contexts.ownClusters.labels.clusterSets.map((labels) =>
      labels.map(({ color }) => color),
    );
    expect(second).toEqual([first[1], first[0], first[2]]);
  });

  it('show the names of variables as text', async () => {
    const context = contexts.ownClusters;
    const svg = viewOf('profiles', context).figure(
      await dataOf('profiles', context, { scale: 'variables' }),
      canvasOf({ labels: context.labels }),
    );
    expect(textsOf(svg)).toEqual(expect.arrayContaining(AWKWARD.slice(1)));
    expect(svg.querySelector('script')).toBeNull();
  });

  it("have paths whose probabilities add up to each wave's sizes and memberships", async () => {
    const context = contexts.sameClusters;
    const through = (paths, k) =>
      paths.reduce(
        (sum, { path, probability }) => sum + (path[2] === k ? (probability.mean ?? probability) : 0),
        0,
      );
    const common = (await dataOf('commonest-paths', context, { paths: 64 })).paths;
    const own = (await dataOf('unit-path', context, { unit: 7 })).paths;
    const sizes = (await dataOf('wave-flow', context)).waves[2].shares;
    const memberships = listingRows('wave-memberships', context)[7].slice(-4);
    for (const k of [0, 1, 2, 3]) {
      expect(through(common, k)).toBeCloseTo(sizes[k], 1);
      expect(through(own, k)).toBeCloseTo(memberships[k], 2);
    }
    expect(listingRows('unit-paths', context).find(([id]) => id === '8')[2]).toBeCloseTo(
      own[0].probability,
      5,
    );
  });

  it('offer other priors and other counts to compare with', () => {
    const { run } = contexts.ownClusters;
    const analysesOf = (id) => variantsOf(run, id).map(({ analysis }) => analysis);
    const scaleOf = ({ prior }) => prior.waves[2].scale[0][0];
    expect(analysesOf('prior').slice(0, 2).map(scaleOf)).toEqual([
      scaleOf(run.analysis) / 4,
      scaleOf(run.analysis) * 4,
    ]);
    expect(analysesOf('wave-counts')[0].clusters.map((counts) => counts.join(''))).toEqual([
      '222',
      '122',
      '322',
      '212',
      '232',
      '221',
      '223',
    ]);
  });
});
