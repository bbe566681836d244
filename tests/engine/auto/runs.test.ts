import { beforeAll, describe, expect, test } from 'vitest';
import { describeParameters } from '../../../src/cli/summary/parameters';
import { ownAnalysis } from '../../../src/engine/own-analysis';
import { checkedResultOf, resultOf } from '../../../src/engine/result';
import { RunService } from '../../../src/engine/run-service';
import { methodsOf } from '../../../src/export/report/methods';
import { LocalRunner } from '../../../src/inference/runner';
import { Session } from '../../../src/engine/session';
import { modelFitOf } from '../../../src/views/model-fit';
import { describeClusters } from '../../../src/views/registry';
import { fitCsv, sessionOn } from '../../support/fit';
import { chain, COLUMNS, longFile } from './panels';

const sampler = { warmup: 100, draws: 500 };
const AUTO = { auto: true, columns: COLUMNS, sampler };
const STATES = ['home', 'school', 'work'];

describe('a run on two kinds of career', () => {
  const csv = longFile(chain(STATES, (unit) => (unit % 2 ? 0.9 : 0.1)));
  let fitted;
  beforeAll(async () => (fitted = await fitCsv(csv, AUTO)));

  test('finds two, and tries no more than it needs', async () => {
    const result = await checkedResultOf(fitted.session.contextOf({ runId: fitted.run.id, clusters: 2 }));
    expect(result.recommended).toMatchObject({ clusters: 2, decided: true });
    expect(result.analysis.clusters).toEqual([1, 2, 3]);
    expect(result.fits.map(({ verdict }) => verdict.modelFit?.fits)).toEqual([undefined, true, undefined]);
    expect(methodsOf(fitted.run, fitted.run.fits[1]).paragraph).toMatch(
      /empirical Bayes.*That gave 2 clusters/,
    );
  });

  test('is repeated by its analysis, and is the same where many counts are fitted at once', async () => {
    const { fits, recommended } = resultOf(fitted.run);
    expect(resultOf((await fitCsv(csv, fitted.run.analysis)).run)).toMatchObject({ fits, recommended });
    const wide = new Session(Object.assign(new LocalRunner(), { size: 10 }));
    wide.source = (await sessionOn(csv)).source;
    expect(resultOf((await fitCsv(csv, AUTO, wide)).run)).toEqual(resultOf(fitted.run));
  });

  test('is repeated by its analysis after it has run longer, too', async () => {
    const { session, run } = await fitCsv(csv, { ...AUTO, clusters: [1, 2] });
    await new RunService(session).runLonger(run.id);
    expect(resultOf((await fitCsv(csv, run.analysis)).run).fits).toEqual(resultOf(run).fits);
  });

  test('gives back what the user set, without what was chosen', () => {
    expect(ownAnalysis(fitted.run)).toEqual(AUTO);
  });

  test('prints its matrices as matrices', () => {
    expect(describeParameters(fitted.run.fits[1])).toMatch(
      /cluster 1 +cluster 2\n +1 +2 +3 +1 +2 +3\n +1 home( +\d+){3} +1 home/,
    );
  });
});

test('one kind is an answer, and the split in two is there to look at', async () => {
  const { run } = await fitCsv(longFile(chain(STATES, () => 0.6)), AUTO);
  expect(run.recommended).toMatchObject({
    clusters: 1,
    reason: expect.stringContaining('No distinct kinds'),
  });
  expect(run.fits.map(({ clusters }) => clusters)).toEqual([1, 2]);
});

test('moves that change over time are named as a misfit, which the offered breaks mend', async () => {
  const shifting = ({ t, random }) => STATES[random.categorical(t < 8 ? [6, 1, 1] : [1, 1, 6])];
  const { session, run, context } = await fitCsv(longFile(shifting, { units: 150 }), {
    ...AUTO,
    clusters: 1,
  });
  const { fits, message, fix } = await modelFitOf(context);
  expect(fits).toBe(false);
  expect(message).toContain('change over time');
  expect(fix.change).toEqual({ breaks: ['8'] });
  const { id } = await new RunService(session).revise(run.id, fix.change);
  expect((await modelFitOf(session.contextOf({ runId: id, clusters: 1 }))).fits).toBe(true);
});

describe('descriptions of series', () => {
  const sentenceOf = async (next, analysis) => {
    const { run, fit, context } = await fitCsv(longFile(next, { units: 12, periods: 40 }), {
      columns: COLUMNS,
      clusters: 1,
      ...analysis,
    });
    return { fit, sentence: describeClusters(run, context.posterior)[0][0].sentence };
  };

  test('give no steady state that nobody comes near, and the persistence of the table', async () => {
    const rising = ({ last = 0, random }) => +(2 + 0.98 * last + 0.1 * random.normal()).toFixed(2);
    const { sentence, fit } = await sentenceOf(rising, { model: 'regression' });
    expect(sentence).not.toContain('settles');
    const lag = fit.parameters.find(({ at }) => at?.[0] === 'lag1');
    expect(Number(/persistence is ([\d.]+\d)/.exec(sentence)[1])).toBeCloseTo(lag.mean, 2);
  });

  test('call that regime high in which the outcome is, though its intercept is the smaller', async () => {
    const phased = ({ t, last = 10, random }) =>
      +((t % 10 < 5 ? 2.3 + 0.8 * last : 7 + 0.2 * last) + 0.3 * random.normal()).toFixed(2);
    for (const auto of [false, true]) {
      const { sentence, fit } = await sentenceOf(phased, { model: 'switching', auto });
      const [low, high] = [...sentence.matchAll(/average to ([\d.]+)/g)].map(([, level]) => Number(level));
      expect(low).toBeLessThan(high);
      const lag = fit.parameters.find(({ at }) => String(at) === 'lag1,high');
      expect(lag.mean > 0.5).toBe(auto);
    }
  });
});

test('a profile keeps its number at a wave at which it is no longer the largest', async () => {
  const centreOf = (unit, t) => (unit < (t === 0 ? 35 : 25) ? 0 : 8);
  const pairs = ({ unit, t, random }) => [0, 1].map(() => (centreOf(unit, t) + random.normal()).toFixed(2));
  const csv = longFile(pairs, { periods: 2 }).replace('y', 'y,z');
  const firstUnitsClusters = async (auto) => {
    const { run } = await fitCsv(csv, { auto, clusters: 2, columns: { ...COLUMNS, outcome: ['y', 'z'] } });
    return resultOf(run).fits[0].membership[0].waves.map(({ cluster }) => cluster);
  };
  expect(await firstUnitsClusters(true)).toEqual([1, 1]);
  expect(await firstUnitsClusters(false)).toEqual([1, 2]);
});

test('series that end at death are not set beside simulated ones that go on', async () => {
  const dying = ({ last, random }) => (last && random.uniform() < 0.1 ? 'dead' : 'ab'[random.integer(2)]);
  const ended = (step) => (step.last === 'dead' || step.last === '' ? '' : dying(step));
  const { run, context } = await fitCsv(longFile(ended), { ...AUTO, clusters: 1 });
  expect(run.analysis.absorbing).toEqual(['dead']);
  expect(await modelFitOf(context)).toBeUndefined();
});
