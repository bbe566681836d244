import { mergeAnalysis } from '../../../analysis/merge';
import type { Analysis, GuessedAnalysis } from '../../../analysis/schema';
import type { ProfilePanel } from '../../../data/panel';
import { quantileOfSorted, type VariableScale } from '../../../math/estimate';
import { diagonalMatrix } from '../../../math/linear-algebra';
import type { GivenWavePrior } from '../options';
import { observedValues, stagesOf, type Stage } from '../stage';
import { correlationsOf, scalesOf } from '../statistics/standardise';
import { checkAnalysis } from './check-analysis';
import { checkVariables } from './check-variables';
import { changeFor, givenFor } from './prior';

const CENTER_WEIGHT = 0.1;
/** The share of a variable's variance that is expected to lie within a cluster. */
const WITHIN_SHARE = 1 / 4;

const DEVIANT_WIDTH = 2;
/** Whole numbers with at most this many outcomes are a rating scale. */
const MOST_RATINGS = 11;

const significant = (value: number, digits = 3): number => Number(value.toPrecision(digits));

/** To a thousandth of the standard deviation or finer, so that the analysis stays readable. */
function roundedMean({ mean, sd }: VariableScale): number {
  const digits = Math.ceil(Math.log10(Math.abs(mean) / sd)) + 4;
  return digits < 1 ? 0 : significant(mean, Math.min(digits, 17));
}

/**
 * The least scale at which a cluster gains nothing by holding one value alone. With m members its variance is
 * scale / m, and each member adds −½ log(2πe · scale / m) to the evidence, where a value's probability allows at
 * most −log(step).
 */
function holdingScale(sorted: Float64Array): number {
  const steps: number[] = [];
  let longest = 0;
  for (let i = 0, run = 0; i < sorted.length; i++) {
    if (i > 0 && sorted[i] > sorted[i - 1]) {
      steps.push(sorted[i] - sorted[i - 1]);
      run = 0;
    }
    longest = Math.max(longest, ++run);
  }
  const step = steps.length > 0 ? quantileOfSorted(Float64Array.from(steps).sort(), 0.5) : 0;
  return (longest * step ** 2) / (2 * Math.PI * Math.E);
}

/** A rating scale reaches half a point beyond its ends, so that the density is one over the number of outcomes. */
function rangeOf(sorted: Float64Array): [number, number] {
  const low = sorted[0] ?? 0;
  const high = sorted.at(-1) ?? 0;
  const isRating = low === high || (high - low < MOST_RATINGS && sorted.every(Number.isInteger));
  return isRating ? [low - 0.5, high + 0.5] : [low, high];
}

function defaultsOf(stage: Stage, { deviant, prior }: Analysis): GivenWavePrior {
  const given = givenFor(prior, stage);
  const size = stage.variables.length;
  const scales = scalesOf(stage);
  const sorted = stage.variables.map((_, j) => observedValues(stage, j).sort());
  const df = given.df ?? size + 2;
  const variances = scales.map(({ sd }, j) =>
    Math.max(WITHIN_SHARE * sd ** 2 * Math.max(1, df - size - 1), holdingScale(sorted[j])),
  );
  const defaults: GivenWavePrior = {
    center: scales.map(roundedMean),
    centerWeight: CENTER_WEIGHT,
    df,
    scale: diagonalMatrix(variances.map((variance) => significant(variance))),
    ...(deviant === 'uniform' && { deviantRanges: sorted.map(rangeOf) }),
    ...(deviant === 'normal' && {
      deviantCenter: scales.map(roundedMean),
      deviantSd: scales.map(({ sd }) => significant(DEVIANT_WIDTH * sd)),
    }),
  };
  return Object.fromEntries(
    Object.entries(defaults).filter(([key]) => given[key as keyof GivenWavePrior] === undefined),
  );
}

export function completeProfiles(panel: ProfilePanel, analysis: GuessedAnalysis): GuessedAnalysis {
  checkAnalysis(panel, analysis);
  let complete: Analysis = analysis;
  for (const stage of stagesOf(panel, analysis)) {
    if (givenFor(analysis.prior, stage).scale === undefined) checkVariables(stage, analysis);
    const defaults = defaultsOf(stage, analysis);
    if (Object.keys(defaults).length > 0)
      complete = mergeAnalysis(complete, { prior: changeFor(stage, defaults) });
  }
  return complete as GuessedAnalysis;
}

const THESIS_DF = 10;

/** The defaults of the programs of Franzén (2008, paper V): ten units' worth of the whole data's covariance. */
export function thesisPrior(panel: ProfilePanel, analysis: Analysis): Analysis {
  const common = {
    size: 5,
    ...(analysis.deviant && { deviantSize: 1 }),
    ...(analysis.model === 'longitudinal' && { move: 5 }),
  };
  return stagesOf(panel, analysis).reduce<Analysis>(
    (change, stage) => {
      const scales = scalesOf(stage);
      const correlations = correlationsOf(stage);
      const df = Math.max(THESIS_DF, scales.length);
      const scale = scales.map((a, i) =>
        scales.map((b, j) => significant(df * (a.sd * b.sd) * correlations[i * scales.length + j], 8)),
      );
      return mergeAnalysis(change, {
        prior: changeFor(stage, { center: scales.map(roundedMean), centerWeight: 1, df, scale }),
      });
    },
    { prior: common },
  );
}
