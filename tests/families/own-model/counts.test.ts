import { range } from 'd3-array';
import { beforeAll, expect, test } from 'vitest';
import { parseAnalysis } from '../../../src/analysis/parse';
import { readTable } from '../../../src/data/read';
import { selectUnits } from '../../../src/data/select-units';
import { ModelService } from '../../../src/engine/model-service';
import { predict, predictionResult } from '../../../src/engine/predict';
import { ProjectService } from '../../../src/engine/project-service';
import { resultOf } from '../../../src/engine/result';
import { Session } from '../../../src/engine/session';
import { drawPoisson } from '../../../src/math/poisson';
import { Random } from '../../../src/math/random';
import { filesOf } from '../../export/files';
import { expectCalibrated } from '../../support/calibration';
import { fitCsv } from '../../support/fit';
import { showAll } from '../../support/views';
import './counts';

const random = Random.from(5);
const rateOf = (unit) => (unit % 3 === 0 ? 9 : 2);
const csvOf = (units) =>
  [
    'id,year,visits',
    ...range(units).flatMap((unit) =>
      range(6).map((t) => `u${unit},${2001 + t},${drawPoisson(rateOf(unit), random)}`),
    ),
  ].join('\n');
const ANALYSIS = { model: 'counts', clusters: 2, columns: { id: 'id', time: 'year', outcome: ['visits'] } };

let fitted;
beforeAll(async () => {
  fitted = await fitCsv(csvOf(60), ANALYSIS);
});

test('it is fitted, with a verdict and a marginal likelihood', () => {
  const { posterior } = fitted.context;
  [2, 9].forEach((rate, k) => {
    const { mean, sd } = posterior.summaryOf({ name: 'rate', cluster: k + 1 });
    expect(Math.abs(mean - rate)).toBeLessThan(4 * sd);
  });
  expect(resultOf(fitted.run).fits[0].criteria.logMarginalLikelihood).toBeLessThan(0);
});

test('it is calibrated', () => {
  expectCalibrated(
    selectUnits(fitted.run.dataset.panel, [0, 1, 2]),
    { model: 'counts', clusters: 2 },
    { replicates: 300 },
  );
});

test('its option is in the form, has its default, and is checked', async () => {
  const { families, settings } = new ModelService(fitted.session).offer(ANALYSIS);
  expect(families.map(({ name }) => name)).toEqual(expect.arrayContaining(['regression', 'counts']));
  expect(settings[0]).toMatchObject({
    path: 'prior.events',
    label: 'Events',
    kind: 'number',
    min: 0,
    isOpen: true,
  });
  expect(fitted.run.analysis.prior.events).toBe(2);
  expect(() => parseAnalysis({ prior: { events: 0 } })).toThrow('"prior.events" is 0, but must be above 0');
  await expect(fitCsv(csvOf(9), { ...ANALYSIS, model: 'regression', prior: { events: 1 } })).rejects.toThrow(
    '"prior.events" belongs to counts, not to the model regression',
  );
});

test('its report has its own view, the shared ones and its methods', async () => {
  expect([...(await showAll(fitted.context)).keys()]).toEqual(
    expect.arrayContaining(['rates', 'sizes', 'traces']),
  );
  const report = (await filesOf(fitted.session, fitted.ref)).text('report.html');
  for (const expected of ['Poisson mixture', 'id="rates"', 'Gamma(2, 1) prior'])
    expect(report).toContain(expected);
});

test('its project opens, and classifies new cases', async () => {
  const later = new Session();
  const { run } = await new ProjectService(later).open(
    await new ProjectService(fitted.session).save(fitted.run.id, false),
    'a.panelmix',
  );
  const opened = later.runOf(run.id);
  const table = await readTable(new Blob([csvOf(3)]), 'new.csv');
  const { membership } = predictionResult(predict(opened, opened.fits[0], table));
  expect(membership.map(({ cluster }) => cluster)).toEqual([2, 1, 1]);
});
