import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/analysis/errors';
import { mergeAnalysis } from '../../../src/analysis/merge';
import { ModelService } from '../../../src/engine/model-service';
import { inspect } from '../../../src/engine/inspect';
import { trajectoryReasons } from '../../../src/families/trajectory/model/defaults';
import { drawPoisson } from '../../../src/math/poisson';
import { sessionOn } from '../../support/fit';
import { completed, csvOf, curvePanel, LINE, simulatedVisits } from './panels';

const visitsOf = (draw, shape = {}) =>
  simulatedVisits((random) => (time) => ({ y: draw(random, time), x: random.integer(3) }), shape);
const panelOf = (draw, shape = {}) => curvePanel(visitsOf(draw, shape), { regressors: ['x'] });
const normal = (random) => 50 + 10 * random.normal();
const count = (random) => drawPoisson(2, random);

describe('the type of outcome', () => {
  test.each([
    ['scores', normal, 'normal'],
    ['whole scores', (random) => Math.round(normal(random)), 'normal'],
    ['skewed amounts', (random) => Math.exp(random.normal()), 'log-normal'],
    ['counts', count, 'poisson'],
    ['overdispersed counts', (random) => drawPoisson(3 * random.gamma(1), random), 'negative-binomial'],
    ['two values', (random) => 1 + random.integer(2), 'binary'],
    ['a rating from 1', (random) => 1 + random.integer(5), 'ordinal'],
    ['a rating from 0', (random) => random.integer(5), 'ordinal'],
  ])('is guessed for %s', (_, draw, distribution) => {
    const analysis = completed(panelOf(draw));
    expect(analysis.distribution).toBe(distribution);
    expect(analysis.censor).toBeUndefined();
    expect(completed(panelOf(draw), analysis)).toEqual(analysis);
  });

  test('is Poisson where only the units differ in their rates', () => {
    const visits = simulatedVisits((random, unit) => () => ({
      y: drawPoisson(0.5 + 6 * (unit % 4 === 0), random),
    }));
    expect(completed(curvePanel(visits)).distribution).toBe('poisson');
  });

  test('gets a ceiling where values pile up, with a reason, unless the type is given', () => {
    const panel = panelOf((random) => Math.min(60, Math.round(normal(random))));
    expect(completed(panel).censor).toEqual({ max: 60 });
    expect(completed(panel, { distribution: 'normal' }).censor).toBeUndefined();
    const reasons = trajectoryReasons(panel, { model: 'trajectory', columns: {} });
    expect(reasons.map(({ key }) => key)).toEqual(['distribution', 'censor', 'terms', 'prior']);
    expect(reasons[1].reason).toMatch(/pile up at 60 .* a ceiling/);
  });

  test('gets no floor from a start that all units share', () => {
    expect(completed(panelOf((random, time) => time * (5 + random.uniform()))).censor).toBeUndefined();
  });
});

test.each([
  [3, 2],
  [6, 3],
  [12, 4],
])('%d visits give a curve of %d terms', (visits, terms) => {
  expect(completed(panelOf(normal, { visits })).terms.cluster).toHaveLength(terms);
});

test.each([
  [{ distribution: 'poisson' }, /at time 0, the value .* of "y", which is not a count/],
  [{ distribution: 'binary' }, /more than 2 values/],
  [{ distribution: ['normal', 'normal'] }, /lists 2 values for 1 outcome/],
  [{ distribution: 'normal', zeroInflated: true }, /"zeroInflated" is for counts/],
  [{ distribution: 'log-normal', censor: { max: 60 } }, /"censor" is for normal outcomes/],
  [{ censor: { min: 500 } }, /No value of "y" lies between/],
  [{ terms: { random: ['x'] } }, /only have a level and a slope/],
  [{ terms: { cluster: [...LINE, '(spline)'] } }, /whole curve/],
  [{ terms: { cluster: [], pooled: LINE } }, /Every term is pooled/],
  [{ terms: { cluster: LINE, pooled: ['(time)'] } }, /listed twice/],
  [{ knots: [0, 2, 5] }, /belongs to the term/],
  [{ terms: { random: LINE }, prior: { scale: [[1]] } }, /2 by 2/],
])('%j is refused by name', (analysis, message) => {
  const complete = () => completed(panelOf(normal), analysis);
  expect(complete).toThrow(InputError);
  expect(complete).toThrow(message);
});

test('an exposure of zero is refused', () => {
  expect(() => completed(panelOf(count), { exposure: 'x' })).toThrow(/the exposure 0 in "x"/);
});

test.each([
  ['one outcome', ['y']],
  ['two outcomes', ['y', 'x']],
])('with %s, every choice of the Model step can be made, and then shows as chosen', async (_, outcome) => {
  const session = await sessionOn(
    csvOf(visitsOf((random) => Math.min(12, drawPoisson(9, random)), { units: 20 })),
  );
  const models = new ModelService(session);
  const given = {
    model: 'trajectory',
    columns: { id: 'id', time: 'time', outcome },
    terms: { random: LINE },
  };
  const choicesOf = (analysis) => models.offer(analysis).settings.filter(({ kind }) => kind === 'changes');
  expect(choicesOf(given).length).toBeGreaterThan(3);
  for (const { label, options } of choicesOf(given))
    options.forEach(({ change }, option) => {
      const changed = mergeAnalysis(given, change);
      inspect(session.source.table, changed);
      expect(choicesOf(changed).find((setting) => setting.label === label).chosen, label).toBe(option);
    });
});
