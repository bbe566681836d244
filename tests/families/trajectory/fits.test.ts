import { range } from 'd3-array';
import { beforeAll, describe, expect, test } from 'vitest';
import { readTable } from '../../../src/data/read';
import { predict } from '../../../src/engine/predict';
import { resultOf } from '../../../src/engine/result';
import { methodsOf } from '../../../src/export/report/methods';
import { offendingCsv } from '../../../src/families/trajectory/examples/offending';
import { drawPoisson } from '../../../src/math/poisson';
import { describeClusters } from '../../../src/views/registry';
import { fitCsv } from '../../support/fit';
import { dataOf, show, showAll, withoutData, withProbabilities } from '../../support/views';
import { csvOf, LINE, simulatedVisits } from './panels';

const columnsOf = (...outcome) => ({ id: 'id', time: 'time', outcome });
const fitVisits = (visits, analysis = {}) =>
  fitCsv(csvOf(visits), { model: 'trajectory', columns: columnsOf('y'), clusters: 2, ...analysis });
const warningsOf = ({ run }) => resultOf(run).fits[0].warnings.join('\n');

// Two units in three start at 20 and fall by 2 a visit. The others stay at 5, and leave after four visits.
const isHigh = (unit) => unit % 3 > 0;
const twoKinds = simulatedVisits(
  (random, unit) => (time) => ({ y: (isHigh(unit) ? 20 - 2 * time : 5) + random.normal() }),
  { jitter: 0.8 },
).map((visits, unit) => visits.slice(0, isHigh(unit) ? 6 : 4));

describe('two kinds of line', () => {
  let handles;
  beforeAll(async () => (handles = await fitVisits(twoKinds, { terms: { cluster: LINE } })));

  test("the coefficients are on the data's own scale", () => {
    for (const [cluster, truth] of [
      [1, [20, -2]],
      [2, [5, 0]],
    ])
      LINE.forEach((term, j) => {
        const { mean, sd } = handles.context.posterior.summaryOf({
          name: 'coefficient',
          cluster,
          at: [term],
        });
        expect(Math.abs(mean - truth[j])).toBeLessThan(3.5 * sd);
      });
  });

  test('clusters are named by their course, with or without the data', () => {
    for (const { run, posterior } of [handles.context, withoutData(handles.context)])
      expect(describeClusters(run, posterior)[0].map(({ name }) => name)).toEqual([
        'High, falling',
        'Low, stable',
      ]);
  });

  test("a curve ends with its cluster's last visits, and drop-out shows why", () => {
    const [high, low] = dataOf('curves', handles.context).outcomes[0].curves;
    expect([high, low].map(({ times }) => Math.floor(times.at(-1)))).toEqual([5, 3]);
    expect(dataOf('drop-out', handles.context).clusters.map(({ visits }) => visits.toFixed(2))).toEqual([
      '6.00',
      '4.00',
    ]);
  });

  test("a unit's forecast carries its line on, with room for new values", () => {
    const { times, means, ofValue, lastSeen } = dataOf('own-course', handles.context, { unit: 1 })
      .outcomes[0];
    expect(times[lastSeen]).toBe(twoKinds[1].at(-1).time);
    expect(Math.abs(means.at(-1) - (20 - 2 * times.at(-1)))).toBeLessThan(0.5);
    expect(Math.abs(ofValue.high.at(-1) - ofValue.low.at(-1) - 2 * 1.96)).toBeLessThan(0.6);
  });

  test("the reviewers' table follows its formulas", async () => {
    const context = withProbabilities(handles.context, [
      [0.9, 0.1],
      [0.7, 0.3],
      [0.8, 0.2],
      [0, 1],
    ]);
    const { rows, entropy } = dataOf('classification', context);
    expect(rows[0]).toMatchObject({ members: 3, assigned: 0.75 });
    expect(rows[0].odds).toBeCloseTo(0.8 / 0.2 / (0.6 / 0.4), 5);
    expect(entropy).toBeCloseTo(1 - (0.469 + 0.8813 + 0.7219) / 4, 3);
  });

  test('new cases are classified from a single visit', async () => {
    const table = await readTable(new Blob(['id,time,y\nnew,0.5,19\nother,9,5\nother,1,5.5']), 'new.csv');
    expect([...predict(handles.run, handles.fit, table).probabilities[0]].map(Math.round)).toEqual([
      1, 0, 0, 1,
    ]);
  });
});

test('a count that rises from nothing and falls back is named so', async () => {
  const analysis = {
    model: 'trajectory',
    columns: { id: 'person', time: 'age', outcome: ['offences'] },
    clusters: 3,
  };
  const { run, context } = await fitCsv(offendingCsv(120), analysis);
  expect(
    describeClusters(run, context.posterior)[0]
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['High, rising then falling', 'Low, stable', 'Middle, rising then falling']);
});

test('rescaling time and the outcome changes no membership', async () => {
  const overlapping = simulatedVisits(
    (random, unit) => (time) => ({ y: (unit % 2) * 0.4 * time + random.normal() }),
    { jitter: 0.8 },
  );
  const rescaled = overlapping.map((visits) =>
    visits.map(({ time, y }) => ({ time: 1950 + 12 * time, y: 1000 * y })),
  );
  const [first, second] = await Promise.all([overlapping, rescaled].map((visits) => fitVisits(visits)));
  const [probabilities] = first.fit.probabilities;
  expect(probabilities.filter((chance) => chance > 0.1 && chance < 0.9).length).toBeGreaterThan(2);
  probabilities.forEach((chance, at) => expect(second.fit.probabilities[0][at]).toBeCloseTo(chance, 3));
});

test('with own levels, units share a cluster by their shape alone', async () => {
  const visits = simulatedVisits((random, unit) => (time) => ({
    y: 30 * (unit % 4 < 2) + (unit % 2) * time + 0.5 * random.normal(),
  }));
  const together = async (random, other) => {
    const [probabilities] = (await fitVisits(visits, { terms: { random } })).fit.probabilities;
    return Math.round(probabilities[0]) === Math.round(probabilities[2 * other]);
  };
  expect([await together([], 1), await together([], 2)]).toEqual([true, false]);
  expect([await together(['(intercept)'], 1), await together(['(intercept)'], 2)]).toEqual([false, true]);
});

test.each([
  [
    'counts that are all zero',
    (random, unit) => () => ({ y: unit % 2 ? 0 : drawPoisson(5, random) }),
    /"y" is always 0/,
  ],
  [
    'a binary outcome that separates',
    (_, unit) => () => ({ y: unit % 2 ? 'yes' : 'no' }),
    /"y" is always yes/,
  ],
])('%s get a result and a named cause', async (_, makeUnit, cause) => {
  const handles = await fitVisits(simulatedVisits(makeUnit, { units: 30 }));
  expect(warningsOf(handles)).toMatch(cause);
  expect(
    range(30)
      .map((unit) => Math.round(handles.fit.probabilities[0][2 * unit]) ^ (unit % 2))
      .join(''),
  ).toMatch(/^(0+|1+)$/);
});

test('every view and the methods are sound for several outcomes, a spline, own levels and an exposure', async () => {
  const visits = simulatedVisits(
    (random, unit) => (time) => ({
      y: Math.min(3, (unit % 2) * Math.sin(time) * 3 + random.normal()),
      events: drawPoisson(1 + (unit % 2), random),
      grade: ['low', 'mid', 'top'][random.integer(3)],
      years: 1 + random.integer(2),
      dose: random.integer(4),
    }),
    { units: 14, visits: 5 },
  );
  const { run, fit, context } = await fitVisits(visits, {
    columns: columnsOf('y', 'events', 'grade'),
    prepare: { order: ['low', 'mid', 'top'] },
    distribution: ['normal', 'poisson', 'ordinal'],
    censor: { max: 3 },
    zeroInflated: true,
    exposure: 'years',
    terms: { cluster: ['(intercept)', '(spline)'], pooled: ['dose'], random: ['(intercept)'] },
    sampler: { chains: 1, warmup: 20, draws: 30, search: 0 },
  });
  const shown = await showAll(context, { widths: [700], optionsFor: () => ({ outcome: 'events' }) });
  expect([...shown.keys()]).toEqual(
    expect.arrayContaining(['curves', 'continuum', 'own-course', 'predictive-check']),
  );
  const { table } = await show('curve-coefficients', context);
  expect(JSON.stringify(table.columns)).not.toMatch(/\((time|spline|intercept)\)/);
  expect(fit.parameters).toContainEqual(expect.objectContaining({ name: 'threshold', at: ['grade', 'top'] }));
  const methods = JSON.stringify(methodsOf(run, fit));
  for (const words of [
    'censored above at 3',
    'extra zeros',
    'logarithm of years',
    'knots at 0, 2 and 4',
    'Muthén',
  ])
    expect(methods).toContain(words);
});
