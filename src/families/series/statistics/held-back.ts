import { range } from 'd3-array';
import { InputError } from '../../../analysis/errors';
import type { CompleteAnalysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import { selectUnits } from '../../../data/select-units';
import { solutionDraws, spreadStates } from '../../../inference/posterior';
import type { Fitter } from '../../../inference/runner';
import { streamFor } from '../../../inference/streams';
import { evenlySpaced, mean, quantileOfSorted } from '../../../math/estimate';
import { completeAnalysis } from '../../../models/complete';
import type { Problem } from '../../../models/definition';
import type { Mixture } from '../../../models/mixture';
import { buildMixture } from '../../../models/registry';
import { Rows } from '../model/design';
import type { SeriesModel } from '../model/series-model';
import { termsOf } from '../terms';
import { forecastUnit } from './forecast';
import { drawUnits, type UnitPosterior } from './unit-draws';

const DRAWS = 400;
const MOST_UNITS = 2000;
const OWN_WARMUP = 20;
/** A back-test needs good forecasts, not every parameter to three digits. */
const SAMPLER = { chains: 2, warmup: 500, draws: 1000, thin: 1, maxSweeps: 1000, longer: 0 };

/** The panel as it stood some periods before its last value, less the units that then had nothing to fit. */
export interface HeldBack {
  panel: SeriesPanel;
  /** Laid out like the panel's values, with nothing held back. */
  truth: Float64Array;
  /** The first period held back. */
  from: number;
}

export function holdBack(whole: SeriesPanel, analysis: CompleteAnalysis, periods: number): HeldBack {
  const rows = new Rows(whole, analysis);
  const periodOfRow = (unit: number, row: number): number => rows.periodAt(unit, rows.positions[row]);
  const from =
    range(whole.units).reduce(
      (last, unit) => Math.max(last, periodOfRow(unit, rows.offsets[unit + 1] - 1)),
      0,
    ) +
    1 -
    periods;
  const kept = selectUnits(
    whole,
    range(whole.units).filter((unit) => periodOfRow(unit, rows.offsets[unit]) < from),
  );
  if (kept.units === 0)
    throw new InputError(
      `Without the last ${periods} periods no series is long enough to fit. Hold back fewer.`,
    );
  const values = kept.values.slice();
  for (let unit = 0; unit < kept.units; unit++)
    values.fill(NaN, kept.offsets[unit] + from - kept.starts[unit], kept.offsets[unit + 1]);
  return { panel: { ...kept, values }, truth: kept.values, from };
}

/** One regression for all units, with the run's terms and errors, and no regimes or random effects. */
function plainRegression(panel: SeriesPanel, analysis: CompleteAnalysis): CompleteAnalysis {
  const { coefficientSd, terms, varianceShape, varianceScale } = analysis.prior;
  const prior = { coefficientSd, terms, varianceShape, varianceScale };
  const cluster = termsOf(analysis).map(({ name }) => name);
  return completeAnalysis(panel, {
    ...analysis,
    model: 'regression',
    clusters: 1,
    terms: { cluster },
    prior,
  });
}

const seriesMixture = (problem: Problem): Mixture<SeriesModel> =>
  buildMixture(problem) as Mixture<SeriesModel>;

/** One unit's own posterior. Its sampler draws almost independently, so it needs none of a full fit's care. */
function fitAlone(panel: SeriesPanel, analysis: CompleteAnalysis, unit: number): UnitPosterior {
  const mixture = seriesMixture({ panel: selectUnits(panel, [unit]), analysis, clusters: 1 });
  const random = streamFor(analysis.sampler.seed, 'unit', unit, 1);
  const sweep = {
    random,
    tuning: mixture.initialTuning,
    adapting: false,
    allocation: mixture.allocationOf(new Uint8Array(1)),
    logLikelihood: NaN,
    target: mixture,
  };
  const state = new Float64Array(mixture.stateSize);
  mixture.start(state, sweep.allocation, random);
  const states = range(OWN_WARMUP + DRAWS).map(() => {
    for (const move of mixture.moves) move.run(state, sweep);
    return state.slice();
  });
  return { mixture, states: states.slice(OWN_WARMUP), seed: random.uint32() };
}

/** Sums over the forecasts of one step ahead. */
export interface Scores {
  count: number;
  squaredError: number;
  /** The continuous ranked probability score (Gneiting & Raftery 2007). */
  rankedScore: number;
  within80: number;
  within95: number;
}

function addScore(scores: Scores, draws: Float64Array, value: number): void {
  const sorted = draws.sort();
  const { length } = sorted;
  const covers = (mass: number): number =>
    Number(
      value >= quantileOfSorted(sorted, (1 - mass) / 2) && value <= quantileOfSorted(sorted, (1 + mass) / 2),
    );
  scores.count++;
  scores.squaredError += (quantileOfSorted(sorted, 0.5) - value) ** 2;
  scores.rankedScore += mean(
    sorted.map((draw, i) => Math.abs(draw - value) - ((2 * i + 1 - length) / length) * (draw - value)),
  );
  scores.within80 += covers(0.8);
  scores.within95 += covers(0.95);
}

/** Methods × steps ahead: the run's model, overall pooling, and a fit to each unit alone. */
export async function scoreMethods(
  { panel, truth, from }: HeldBack,
  given: CompleteAnalysis,
  clusters: number,
  horizon: number,
  fit: Fitter,
): Promise<Scores[][]> {
  const analysis = { ...given, sampler: { ...given.sampler, ...SAMPLER } };
  const plain = { ...panel, covariates: null };
  const pooled = plainRegression(plain, analysis);
  const [clustering, pooling] = await Promise.all(
    [
      { panel, analysis, clusters },
      { panel: plain, analysis: pooled, clusters: 1 },
    ].map(async (problem): Promise<UnitPosterior> => {
      const states = spreadStates(solutionDraws(await fit(problem, { quick: true })), DRAWS);
      return { mixture: seriesMixture(problem), states, seed: analysis.sampler.seed };
    }),
  );

  const origin = (unit: number): number => panel.offsets[unit] + from - 1 - panel.starts[unit];
  const reaching = range(panel.units).filter(
    (unit) => origin(unit) + 1 < panel.offsets[unit + 1] && !Number.isNaN(panel.values[origin(unit)]),
  );
  const units = Array.from(evenlySpaced(reaching.length, MOST_UNITS), (i) => reaching[i]);
  function* alone(): ReturnType<typeof drawUnits> {
    for (const unit of units)
      for (const drawn of drawUnits(fitAlone(plain, { ...pooled, studentDf: null }, unit), [0]))
        yield { ...drawn, unit };
  }
  return [drawUnits(clustering, units), drawUnits(pooling, units), alone()].map((method) => {
    const scores = range(horizon).map((): Scores => ({
      count: 0,
      squaredError: 0,
      rankedScore: 0,
      within80: 0,
      within95: 0,
    }));
    for (const drawn of method)
      forecastUnit(drawn, horizon).steps.forEach((draws, h) => {
        const at = origin(drawn.unit) + h + 1;
        if (at < panel.offsets[drawn.unit + 1] && !Number.isNaN(truth[at]))
          addScore(scores[h], draws, truth[at]);
      });
    return scores;
  });
}
