import { bisectRight, pairs } from 'd3-array';
import { InputError, UnitError } from '../../../analysis/errors';
import { clusterCounts, type Analysis } from '../../../analysis/schema';
import type { CurvePanel } from '../../../data/panel';
import { isCovarianceMatrix } from '../../../math/linear-algebra';
import { counted, quote, quoteAll } from '../../../text/wording';
import { DISTRIBUTION_NAMES, POWERS, SPLINE } from '../options';
import {
  exposuresOf,
  isCount,
  isScale,
  ofOutcome,
  outcomeSpecs,
  termsByRole,
  type OutcomeSpec,
} from '../outcomes';
import { distinctOf, observedOf } from './choices';

export const MOST_CATEGORIES = 20;

const GUESS_AGAIN = { label: 'Guess the type from the data', change: { distribution: undefined } };

function refuse(message: string, without?: Analysis): never {
  throw new InputError(message, without && [{ label: 'Remove it', change: without }]);
}

/** Before anything is chosen. */
export function checkGiven({ outcomes }: CurvePanel, analysis: Analysis): void {
  for (const key of ['distribution', 'censor', 'zeroInflated'] as const) {
    const value = analysis[key];
    if (Array.isArray(value) && value.length !== outcomes.length)
      refuse(
        `"${key}" lists ${counted(value.length, 'value')} for ${counted(outcomes.length, 'outcome')}. Give one for all, or one for each.`,
        { [key]: undefined },
      );
  }
  const names = outcomes.map(({ name }) => name);
  const named = [...(analysis.prior?.outcomes ?? []), ...(analysis.outcomeValues ?? [])];
  const stranger = named.find(({ outcome }) => !names.includes(outcome));
  if (stranger)
    refuse(
      `"prior.outcomes" or "outcomeValues" names ${quote(stranger.outcome)}, but the outcomes are ${quoteAll(names)}. Remove that entry.`,
      {
        outcomeValues: undefined,
        prior: { outcomes: undefined },
      },
    );
  for (const measure of outcomes)
    if (distinctOf(observedOf(measure), 1).length < 2)
      refuse(
        `${quote(measure.name)} never varies, so it has no curves to tell apart. Choose another outcome.`,
      );
}

export function checkTerms(panel: CurvePanel, analysis: Analysis): void {
  const { cluster, pooled, random } = termsByRole(analysis);
  const fixed = [...cluster, ...pooled];
  const twice = [fixed, random].flatMap((list) => list.filter((term, j) => list.indexOf(term) < j));
  if (twice.length > 0) refuse(`The term ${quote(twice[0])} is listed twice. Give each term one role.`);
  if (analysis.terms?.switching?.length)
    refuse('Only the model switching has regimes. Remove "terms.switching".', {
      terms: { switching: undefined },
    });
  const foreign = random.find((term) => !POWERS.slice(0, 2).includes(term));
  if (foreign !== undefined)
    refuse(
      `"terms.random" holds ${quote(foreign)}, but a unit can only have a level and a slope of its own: "(intercept)" and "(time)".`,
    );
  const outcome = fixed.find((term) => panel.outcomes.some(({ name }) => name === term));
  if (outcome !== undefined) refuse(`The term ${quote(outcome)} is an outcome. Remove it from the terms.`);
  if (fixed.length === 0) refuse('The model has no terms. Add "(intercept)" to "terms.cluster".');
  if (
    cluster.length === 0 &&
    clusterCounts({ clusters: analysis.clusters ?? 1 }).some((count) => count !== 1)
  )
    refuse(
      'Every term is pooled, so the clusters would have the same curve. Move a term to "terms.cluster".',
    );

  const degree = POWERS.findLastIndex((power) => [...fixed, ...random].includes(power));
  const times = distinctOf(panel.times, POWERS.length).length;
  if (degree >= times)
    refuse(
      `The term ${quote(POWERS[degree])} needs ${degree + 1} different times, and the data has ${times}. Remove it.`,
    );
  if (fixed.includes(SPLINE) && POWERS.slice(1).some((power) => fixed.includes(power)))
    refuse('"(spline)" is a whole curve in time. Remove the powers of "(time)" beside it.');
  if (fixed.includes(SPLINE) && times < 3)
    refuse(`"(spline)" needs 3 different times, and the data has ${times}. Use "(time)" in its place.`);
  if (analysis.knots && !fixed.includes(SPLINE))
    refuse('"knots" belongs to the term "(spline)". Add that term, or remove the knots.', {
      knots: undefined,
    });
  if (pairs(analysis.knots ?? []).some(([a, b]) => a >= b))
    refuse('"knots" must rise. Put them in order, each once.');
  for (const { name, values } of panel.regressors)
    if (fixed.includes(name) && distinctOf(values, 1).length < 2)
      refuse(`The term ${quote(name)} has the same value at every visit. Remove it.`);
}

/** Keys that only some distributions read, and the prior. */
export function checkOptions(panel: CurvePanel, analysis: Analysis): void {
  const specs = outcomeSpecs(panel, analysis);
  const types = `The outcome is ${[...new Set(specs.map(({ distribution }) => distribution))].join(' and ')}`;
  /** A list must suit each outcome, and a single value at least one. */
  const isMisplaced = (
    value: unknown,
    isSet: (index: number) => boolean,
    suits: (spec: OutcomeSpec) => boolean,
  ): boolean =>
    Array.isArray(value)
      ? specs.some((spec) => isSet(spec.index) && !suits(spec))
      : isSet(0) && !specs.some(suits);
  const counts = ({ distribution }: OutcomeSpec): boolean => isCount(distribution);
  const isBounded = (index: number): boolean =>
    Object.values(ofOutcome(analysis.censor, index) ?? {}).some(Number.isFinite);
  if (isMisplaced(analysis.censor, isBounded, ({ distribution }) => distribution === 'normal'))
    refuse(`${types}, but "censor" is for normal outcomes. Remove it.`, { censor: undefined });
  if (isMisplaced(analysis.zeroInflated, (index) => ofOutcome(analysis.zeroInflated, index) === true, counts))
    refuse(`${types}, but "zeroInflated" is for counts. Remove it.`, { zeroInflated: undefined });
  if (analysis.exposure !== undefined && !specs.some(counts))
    refuse(`${types}, but "exposure" is for counts. Remove it.`, { exposure: undefined });
  for (const { name, index, floor, ceiling, values, distribution } of specs) {
    const measure = panel.outcomes[index];
    if (!measure.values.some((value) => value > floor && value < ceiling))
      refuse(`No value of ${quote(name)} lies between its floor and its ceiling. Correct "censor".`, {
        censor: undefined,
      });
    if (measure.levels && !isScale(distribution))
      throw new InputError(
        `${quote(name)} holds words, which cannot be ${distribution}. Choose binary or ordinal.`,
        [GUESS_AGAIN],
      );
    const most = distribution === 'binary' ? 2 : MOST_CATEGORIES;
    if (isScale(distribution) && values.length > most)
      throw new InputError(
        `${quote(name)} has more than ${most} values, too many to be ${distribution}. Choose another distribution.`,
        [GUESS_AGAIN],
      );
    if (pairs(values).some(([a, b]) => a >= b))
      refuse('The values in "outcomeValues" must rise. Put them in order, each once.');
  }
}

export function checkPrior(analysis: Analysis): void {
  const { span, df, scale } = analysis.prior ?? {};
  const size = termsByRole(analysis).random.length;
  if (span && span.from >= span.to)
    refuse('"prior.span" must end after it begins.', { prior: { span: undefined } });
  if (size === 0) return;
  if (df !== undefined && df <= size - 1)
    refuse(`"prior.df" must be above ${size - 1} for ${counted(size, 'own term')}.`);
  const isSquare =
    Array.isArray(scale) && scale.length === size && scale.every(({ length }) => length === size);
  if (Array.isArray(scale) && !(isSquare && isCovarianceMatrix(scale)))
    refuse(
      `"prior.scale" must be a number, or a symmetric, positive definite matrix of ${size} by ${size}: a row for each of "terms.random".`,
      {
        prior: { scale: undefined },
      },
    );
}

function faultOf({ distribution, values }: OutcomeSpec, value: number): string | undefined {
  if (isCount(distribution) && !(Number.isInteger(value) && value >= 0)) return 'is not a count';
  if (distribution === 'log-normal' && value <= 0) return 'has no logarithm';
  if (isScale(distribution) && values.length > 0 && !values.includes(value))
    return `is not among ${values.join(', ')}`;
  return undefined;
}

/** Refuses a value that its distribution cannot give, in the data of a fit or in new cases. */
export function checkValues(panel: CurvePanel, analysis: Analysis): void {
  const blame = (visit: number, message: string): UnitError =>
    new UnitError(bisectRight(panel.offsets, visit) - 1, `has, at time ${panel.times[visit]}, ${message}`, [
      GUESS_AGAIN,
    ]);
  for (const spec of outcomeSpecs(panel, analysis)) {
    const { values } = panel.outcomes[spec.index];
    const wrong = values.findIndex((value) => !Number.isNaN(value) && faultOf(spec, value) !== undefined);
    if (wrong >= 0)
      throw blame(
        wrong,
        `the value ${values[wrong]} of ${quote(spec.name)}, which ${faultOf(spec, values[wrong])}. Correct it, or choose another distribution than ${DISTRIBUTION_NAMES[spec.distribution]}.`,
      );
    const exposures = exposuresOf(panel, spec);
    const empty =
      exposures?.findIndex((exposure, visit) => exposure <= 0 && !Number.isNaN(values[visit])) ?? -1;
    if (empty >= 0)
      throw blame(
        empty,
        `the exposure ${exposures![empty]} in ${quote(spec.exposure!)}. It must be positive: correct it, or make the count missing.`,
      );
  }
}
