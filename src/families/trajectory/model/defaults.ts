import { range, sum } from 'd3-array';
import type { Analysis, GuessedAnalysis, Prior } from '../../../analysis/schema';
import type { CurvePanel } from '../../../data/panel';
import { mean, quantilesOf, variance } from '../../../math/estimate';
import { formatNumber } from '../../../text/numbers';
import { quote } from '../../../text/wording';
import { POWERS, SPLINE, type Censor } from '../options';
import {
  exposuresOf,
  hasErrorVariance,
  isCount,
  isScale,
  ofOutcome,
  outcomeSpecs,
  termsByRole,
  type OutcomeSpec,
} from '../outcomes';
import { checkGiven, checkOptions, checkPrior, checkTerms, checkValues, MOST_CATEGORIES } from './checks';
import { chooseCensor, chooseCurve, chooseDistribution, distinctOf, observedOf } from './choices';
import { workingValues } from './working-values';

const VARIANCE_SHAPE = 2;
/** On the logit scale, this makes a level's chance about as likely to lie in the middle as near either end. */
const SD_OF_A_SCALE = 1.5;
/** The logs of small counts show less of their rates' spread than there is. */
const SMALL_COUNTS = { mean: 5, sd: 1 };
/** The prior's guess of the error variance is at least this share of the outcome's variance. */
const LEAST_NOISE = 1e-3;
const KNOTS = { most: 6, timesOfOne: 2 };

/** Why a key of the analysis has the value that the data chose. */
export interface Reason {
  key: string;
  reason: string;
}

/** Enough digits for a prior, and few enough to read. */
const rounded = (value: number): number => Number(value.toPrecision(3));

/** To a hundredth of a standard deviation, however far from zero. */
const roundedTo = (value: number, sd: number): number =>
  Number(value.toPrecision(Math.min(15, Math.max(1, 3 + Math.ceil(Math.log10(Math.abs(value) / sd))))));

/** The variance of the values around the straight line between their two neighbours (Gasser et al. 1986). */
function noiseOf({ units, offsets, times }: CurvePanel, values: Float64Array): number | undefined {
  let squares = 0;
  let count = 0;
  for (let unit = 0; unit < units; unit++)
    for (let visit = offsets[unit] + 1; visit < offsets[unit + 1] - 1; visit++) {
      const later = (times[visit] - times[visit - 1]) / (times[visit + 1] - times[visit - 1]);
      const gap = values[visit] - (1 - later) * values[visit - 1] - later * values[visit + 1];
      if (Number.isNaN(gap)) continue;
      squares += gap ** 2 / (1 + later ** 2 + (1 - later) ** 2);
      count++;
    }
  return count > 0 ? squares / count : undefined;
}

function scaleOfOutcome(
  panel: CurvePanel,
  spec: OutcomeSpec,
): { center: number; sd: number; varianceScale?: number } {
  const working = workingValues(panel, spec);
  const values = observedOf({ values: working });
  const sd = Math.sqrt(variance(values));
  if (isScale(spec.distribution)) return { center: 0, sd: SD_OF_A_SCALE };
  if (isCount(spec.distribution)) {
    const counts = panel.outcomes[spec.index].values;
    const exposures = exposuresOf(panel, spec);
    const atRisk = sum(counts, (count, visit) => (Number.isNaN(count) ? 0 : (exposures?.[visit] ?? 1)));
    const least = sum(counts) < SMALL_COUNTS.mean * values.length ? SMALL_COUNTS.sd : 0;
    const center = Math.min(mean(values), Math.log(sum(counts) / atRisk));
    return { center: roundedTo(center, sd), sd: rounded(Math.max(sd, least)) };
  }
  const noise = Math.max(LEAST_NOISE * sd ** 2, noiseOf(panel, working) ?? sd ** 2 / 2);
  return { center: roundedTo(mean(values), sd), sd: rounded(sd), varianceScale: rounded(noise) };
}

function completePrior(panel: CurvePanel, analysis: Analysis): Prior {
  const { prior = {} } = analysis;
  const { cluster, pooled, random } = termsByRole(analysis);
  const specs = outcomeSpecs(panel, analysis);
  const outcomes = specs.map((spec) => ({
    outcome: spec.name,
    ...scaleOfOutcome(panel, spec),
    ...prior.outcomes?.find(({ outcome }) => outcome === spec.name),
  }));
  const columns = panel.regressors
    .filter(({ name }) => [...cluster, ...pooled].includes(name))
    .map(({ name, values }) => {
      const sd = Math.sqrt(variance(values));
      const own = { column: name, center: roundedTo(mean(values), sd), sd: rounded(sd) };
      return prior.columns?.find(({ column }) => column === name) ?? own;
    });
  const { from, to } = panel.clock;
  return {
    ...(specs.some(({ distribution }) => hasErrorVariance(distribution)) && {
      varianceShape: VARIANCE_SHAPE,
    }),
    ...(random.length > 0 && { df: random.length + 2 }),
    span: { from, to: to > from ? to : from + 1 },
    ...withoutBlanks(prior),
    outcomes,
    ...(columns.length > 0 && { columns }),
  };
}

const withoutBlanks = <Keys extends object>(keys: Keys): Keys =>
  Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)) as Keys;

/** At the quantiles of the times, with no more of them than the different times support. */
function knotsOf({ times }: CurvePanel): number[] {
  const distinct = distinctOf(times, KNOTS.most * KNOTS.timesOfOne);
  const count = Math.min(KNOTS.most, Math.max(3, Math.ceil(distinct.length / KNOTS.timesOfOne)));
  const shares = range(count).map((j) => j / (count - 1));
  const knots = quantilesOf(times, shares);
  return new Set(knots).size === count
    ? knots
    : shares.map((share) => knots[0] + share * (knots.at(-1)! - knots[0]));
}

/** One value where there is one outcome. */
const byOutcome = <Value>(values: Value[]): Value | Value[] => (values.length > 1 ? values : values[0]);

function chooseOutcomes(panel: CurvePanel, analysis: Analysis, reasons: Reason[]): Analysis {
  if (analysis.distribution !== undefined) return {};
  const types = panel.outcomes.map((_, index) => chooseDistribution(panel, index, analysis));
  reasons.push(...types.map(({ reason }) => ({ key: 'distribution', reason })));
  const distribution = byOutcome(types.map(({ value }) => value));
  if (analysis.censor !== undefined) return { distribution };
  const bounds = panel.outcomes.map((measure, index) =>
    types[index].value === 'normal' ? chooseCensor(panel, measure) : undefined,
  );
  reasons.push(...bounds.flatMap((bound) => (bound ? { key: 'censor', reason: bound.reason } : [])));
  const censor = byOutcome(bounds.map((bound): Censor => bound?.value ?? {}));
  return { distribution, ...(bounds.some(Boolean) && { censor }) };
}

function chooseTerms(panel: CurvePanel, analysis: Analysis, reasons: Reason[]): Analysis {
  const { pooled, random } = termsByRole(analysis);
  let cluster = analysis.terms?.cluster;
  if (!cluster) {
    const { value, reason } = chooseCurve(panel);
    cluster = (pooled.includes(SPLINE) ? POWERS.slice(0, 1) : value).filter((term) => !pooled.includes(term));
    if (cluster.length === value.length) reasons.push({ key: 'terms', reason });
  }
  const terms = { ...analysis.terms, cluster, pooled, random };
  checkTerms(panel, { ...analysis, terms });
  return {
    terms,
    ...([...cluster, ...pooled].includes(SPLINE) && { knots: analysis.knots ?? knotsOf(panel) }),
    ...(random.length > 0 && { ownCovariance: analysis.ownCovariance ?? 'shared' }),
  };
}

function scaleValues({ outcomes }: CurvePanel, analysis: Analysis): Analysis {
  const outcomeValues = outcomes.flatMap((measure, index) => {
    if (!isScale(ofOutcome(analysis.distribution, index))) return [];
    const given = analysis.outcomeValues?.find(({ outcome }) => outcome === measure.name);
    return given ?? { outcome: measure.name, values: distinctOf(observedOf(measure), MOST_CATEGORIES) };
  });
  return outcomeValues.length > 0 ? { outcomeValues } : {};
}

function priorReason(panel: CurvePanel, analysis: Analysis): Reason {
  const scales = outcomeSpecs(panel, analysis).map(({ name, distribution, center, sd }) => {
    const link = isScale(distribution) ? 'log odds' : 'log';
    const what = distribution === 'normal' ? quote(name) : `the ${link} of ${quote(name)}`;
    return `${what} around ${formatNumber(center)}, give or take ${formatNumber(2 * sd)}`;
  });
  return {
    key: 'prior',
    reason: `The prior follows the data's scale: it expects a cluster's level in ${scales.join(', and in ')}.`,
  };
}

function choose(panel: CurvePanel, given: GuessedAnalysis): { analysis: GuessedAnalysis; reasons: Reason[] } {
  const reasons: Reason[] = [];
  checkGiven(panel, given);
  checkPrior(given);
  const typed = { ...given, ...chooseOutcomes(panel, given, reasons), ...chooseTerms(panel, given, reasons) };
  const chosen = { ...typed, ...scaleValues(panel, typed) };
  checkOptions(panel, chosen);
  checkValues(panel, chosen);
  const analysis = { ...chosen, prior: completePrior(panel, chosen) };
  if (given.prior?.coefficientSd === undefined && !given.prior?.outcomes)
    reasons.push(priorReason(panel, analysis));
  return { analysis, reasons };
}

export const completeTrajectory = (panel: CurvePanel, given: GuessedAnalysis): GuessedAnalysis =>
  choose(panel, given).analysis;

/** One line for each choice that the data makes where `given`, the analysis before it is completed, is silent. */
export const trajectoryReasons = (panel: CurvePanel, given: GuessedAnalysis): Reason[] =>
  choose(panel, given).reasons;
