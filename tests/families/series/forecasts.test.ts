import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { forecastUnit } from '../../../src/families/series/statistics/forecast';
import { holdBack } from '../../../src/families/series/statistics/held-back';
import { drawUnits } from '../../../src/families/series/statistics/unit-draws';
import { mean, variance } from '../../../src/math/estimate';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';
import { fitCsv } from '../../support/fit';
import { listingRows } from '../../support/views';
import { raggedPanel } from './panels';

const PANELS = 250;
const HORIZON = 3;
/** With 39 draws, a value from their law has each of 40 ranks equally often. */
const DRAWS = 39;
const THIN = 3;

test.each([
  { model: 'regression', terms: { cluster: ['(intercept)', 'lag1'], pooled: ['lag2', 'z'] } },
  { model: 'switching', terms: { cluster: ['(intercept)', 'lag1'] } },
  {
    model: 'random-effects',
    terms: { cluster: ['(intercept)', 'z'], pooled: ['lag1'] },
    prior: { scale: 1 },
  },
])('the forecast intervals of $model cover at their stated rate', ({ prior, ...given }) => {
  const shape = raggedPanel(range(8).map((unit) => 11 - (unit % 2)));
  const analysis = completeAnalysis(shape, {
    ...given,
    columns: {},
    clusters: 2,
    prior: { coefficientSd: 0.5, varianceShape: 3, varianceScale: 0.5, ...prior },
  });
  const generator = buildMixture({ panel: shape, analysis, clusters: 2 });
  const random = Random.from(4);
  const byPanel = range(PANELS).map((seed) => {
    const truth = new Float64Array(generator.stateSize);
    generator.drawPrior(truth, random);
    const held = holdBack(generator.simulate(truth, random).panel, analysis, HORIZON);
    const problem = {
      panel: held.panel,
      analysis: { ...analysis, sampler: { ...analysis.sampler, seed } },
      clusters: 2,
    };
    const mixture = buildMixture(problem);
    const state = new Float64Array(mixture.stateSize);
    const step = { random, tuning: mixture.initialTuning, adapting: false };
    mixture.start(state, mixture.allocationOf(Uint8Array.from(range(8), () => random.integer(2))), random);
    const states = range(10 + DRAWS).map(() => {
      for (let sweep = 0; sweep < THIN; sweep++) mixture.sweep(state, step);
      return state.slice();
    });
    return Array.from(drawUnits({ mixture, seed, states: states.slice(-DRAWS) }, range(8)), (drawn) =>
      forecastUnit(drawn, HORIZON).steps.map(
        (draws, h) =>
          draws.filter((draw) => draw < held.truth[held.panel.offsets[drawn.unit + 1] - HORIZON + h]).length,
      ),
    );
  });
  for (const level of [0.5, 0.8, 0.95])
    for (const h of [0, HORIZON - 1]) {
      const shares = byPanel.map((units) =>
        mean(units.map((ranks) => Number(Math.abs(ranks[h] - DRAWS / 2) < (level * (DRAWS + 1)) / 2))),
      );
      expect(Math.abs(mean(shares) - level), `${level} at step ${h + 1}`).toBeLessThan(
        4 * Math.sqrt(variance(shares) / PANELS),
      );
    }
});

test("forecasts follow the file's future regressors, and say where those end", async () => {
  const random = Random.from(6);
  const rows = ['a', 'b', 'c'].flatMap((id) =>
    range(id === 'c' ? 10 : 12).map((t) => {
      const z = t < 10 ? random.normal() : 10 * (t - 9);
      return [
        id,
        `${2020 + Math.floor(t / 4)}Q${(t % 4) + 1}`,
        t < 10 ? 5 + 2 * z + random.normal() / 1000 : '',
        z,
      ].join();
    }),
  );
  const analysis = {
    model: 'regression',
    columns: { id: 'id', time: 'quarter', outcome: ['y'] },
    terms: { cluster: ['(intercept)', 'z'] },
    clusters: 1,
  };
  const { context } = await fitCsv(['id,quarter,y,z', ...rows].join('\n'), analysis);
  const listed = listingRows('all-forecasts', context, { horizon: 3 }).map(
    ([id, , period, , centre, ...rest]) => [id, period, centre, rest.at(-1)],
  );
  const stopped = expect.stringMatching(/no value of "z"/);
  expect(listed.filter(([id]) => id !== 'b')).toEqual([
    ['a', '2022Q3', expect.closeTo(25, 1), null],
    ['a', '2022Q4', expect.closeTo(45, 1), null],
    ['a', '2023Q1', null, stopped],
    ['c', '2022Q3', null, stopped],
  ]);
});
