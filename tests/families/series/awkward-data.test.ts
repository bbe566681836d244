import { describe, expect, test } from 'vitest';
import { mergeAnalysis } from '../../../src/analysis/merge';
import { modelColumns } from '../../../src/analysis/model-keys';
import { termName } from '../../../src/families/series/options';
import { fitProblem } from '../../../src/inference/fitting';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { definitionOf } from '../../../src/models/registry';
import { mixtureOf, seriesPanel } from './panels';

const MODELS = ['regression', 'switching', 'random-effects'];
const random = Random.from(5);
const z = Array.from({ length: 16 }, () => Array.from({ length: 12 }, () => random.normal()));
const y = z.map((values, unit) => values.map((value) => (unit % 2 ? 1 + value : -1) + random.normal()));
const each = (series, change) => series.map((values) => values.map(change));
const WITH_Z = { cluster: ['(intercept)', 'z'], pooled: ['lag1'] };

function fit(panel, given) {
  const analysis = completeAnalysis(panel, {
    columns: {},
    clusters: 2,
    sampler: { chains: 1, warmup: 30, draws: 60, search: 0 },
    ...given,
  });
  return fitProblem({ panel, analysis, clusters: analysis.clusters }, { quick: true });
}

function refusal(panel, given) {
  try {
    mixtureOf(panel, { model: 'regression', clusters: 2, ...given });
  } catch (error) {
    expect(error.name).toBe('InputError');
    return error;
  }
  throw new Error('It was not refused.');
}

describe.each(MODELS)('%s', (model) => {
  const memberships = async (outcome, regressor) => {
    const panel = seriesPanel(outcome, { regressors: { z: regressor } });
    // The intercept that names the regimes depends on where a switching regressor has its zero.
    const terms = model === 'switching' ? { cluster: ['(intercept)'], pooled: ['lag1', 'z'] } : WITH_Z;
    return [...(await fit(panel, { model, terms })).probabilities[0]];
  };

  test('gives the same memberships in any units, and far from zero', async () => {
    const expected = (await memberships(y, z)).map((probability) => expect.closeTo(probability, 3));
    expect(
      await memberships(
        each(y, (value) => value * 1e6),
        each(z, (value) => value * 1e-4),
      ),
    ).toEqual(expected);
    expect(
      await memberships(
        each(y, (value) => value + 1e8),
        each(z, (value) => value - 1e6),
      ),
    ).toEqual(expected);
  });

  const walk = (values, growth) =>
    values.map(
      (
        (level) => (value) =>
          (level = growth * level + value)
      )(0),
    );
  test.each([
    [
      'constant series among others',
      y.map((values, unit) => (unit < 5 ? values.map(() => unit) : values)),
      { errorVariance: 'cluster', studentDf: null },
    ],
    ['unit roots', y.map((values) => walk(values, 1)), {}],
    ['explosive roots', y.map((values) => walk(values, 3)), {}],
    ['a wild outlier', y.with(0, y[0].with(5, 1e7)), {}],
    ['one row a unit', y.map((values) => values.slice(0, 2)), {}],
    ['no intercept far from zero', each(y, (value) => value + 1e7), { terms: { cluster: ['lag1'] } }],
    [
      'as many clusters as units',
      y.slice(0, 3),
      { clusters: 3, prior: { varianceShape: 0.001 }, errorVariance: 'cluster' },
    ],
  ])('has finite results for %s', async (_, series, options) => {
    const { parameters, probabilities, assessment } = await fit(seriesPanel(series), { model, ...options });
    const numbers = [
      ...parameters.flatMap(({ mean, sd }) => [mean, sd]),
      ...probabilities[0],
      assessment.criteria.bic,
    ];
    expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
  });
});

describe('what cannot be fitted gets a named cause', () => {
  const panel = seriesPanel(y, {
    regressors: { z, twice: each(z, (value) => 2 * value + 1), one: each(z, () => 7) },
  });

  test('collinear terms, with a fix that works', () => {
    const analysis = { terms: { cluster: ['(intercept)', 'z'], pooled: ['twice'] } };
    const { message, fixes } = refusal(panel, analysis);
    expect(message).toMatch(/"twice" is collinear with .*"z"/);
    expect(
      mixtureOf(panel, mergeAnalysis({ model: 'regression', clusters: 2, ...analysis }, fixes[0].change))
        .model.design.terms,
    ).toHaveLength(2);
  });

  test.each([
    [{ terms: { pooled: ['one'] } }, /"one" has the same value in every row/],
    [{ terms: { cluster: ['lag1'], pooled: ['lag1'] } }, /"lag1" is listed twice/],
    [{ terms: { cluster: ['y'] } }, /is the outcome itself/],
    [{ terms: { cluster: [], pooled: ['lag1'] } }, /nothing can differ between clusters/],
    [{ terms: { switching: ['z'] } }, /only the model switching has regimes/],
    [{ model: 'random-effects', prior: { scale: [[1]] } }, /a row and a column for each/],
    [
      {
        model: 'random-effects',
        prior: {
          scale: [
            [1, 2],
            [2, 1],
          ],
        },
      },
      /positive definite/,
    ],
    [{ model: 'random-effects', prior: { df: 1 } }, /need at least 2/],
  ])('%j', (analysis, message) => expect(refusal(panel, analysis).message).toMatch(message));

  test('an outcome that never varies, or that its terms fit exactly', () => {
    expect(refusal(seriesPanel(each(y, () => 0.1)), {}).message).toMatch(/"y" has the same value/);
    expect(refusal(seriesPanel(y.map((values) => values.map(() => values[0]))), {}).message).toMatch(
      /without any error/,
    );
  });

  test('series that give no row are left out, each with its reason', () => {
    const short = seriesPanel(
      [
        [1, 2],
        [1, 2, NaN, 3, 4],
        [1, 2, 3],
        [1, 2, 3],
      ],
      {
        regressors: {
          z: [
            [1, 1],
            [1, 1, 1, 1, 1],
            [1, 1, NaN],
            [1, 1, 1],
          ],
        },
      },
    );
    const reasons = definitionOf('regression').unusable(short, {
      model: 'regression',
      columns: {},
      terms: { cluster: ['lag2', 'z'] },
    });
    expect([...reasons]).toEqual([
      [0, expect.stringMatching(/3 values in a row/)],
      [1, expect.stringMatching(/3 values in a row/)],
      [2, expect.stringMatching(/"z" is missing/)],
    ]);
  });
});

test('constant series and values lost to gaps are pointed out', () => {
  const series = y
    .with(
      0,
      y[0].map(() => 2),
    )
    .with(1, y[1].with(4, NaN));
  expect(mixtureOf(seriesPanel(series), { model: 'regression', clusters: 2 }).model.cautions()).toEqual([
    expect.stringMatching(/leaves out 1 value of "y"/),
    expect.stringMatching(/^1 of the series is constant/),
  ]);
});

test('any column can be a term, also one that is called like a term', () => {
  const columns = ['price', 'lag1', '(intercept)', 'lag2(x)', 'a (b)'];
  const terms = {
    cluster: ['(intercept)', 'lag1', ...columns.map((name) => termName(0, name))],
    pooled: columns.map((name) => termName(2, name)),
  };
  expect(modelColumns({ model: 'regression', terms })).toEqual(columns);
});

test.each(MODELS)('a complete analysis of %s stays as it is', (model) => {
  const panel = seriesPanel(y, { regressors: { z } });
  const complete = completeAnalysis(panel, { model, columns: {}, terms: WITH_Z });
  expect(completeAnalysis(panel, complete)).toEqual(complete);
});
