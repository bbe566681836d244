import { range, sum } from 'd3-array';
import type { Analysis } from '../../../analysis/schema';
import type { CurvePanel, Measure } from '../../../data/panel';
import { stretchesOf } from '../../../data/visits';
import { mean, variance } from '../../../math/estimate';
import { formatNumber, formatPercent } from '../../../text/numbers';
import { counted, listed, quote } from '../../../text/wording';
import { POWERS, type Censor, type DistributionName } from '../options';
import { exposuresOf, ofOutcome } from '../outcomes';

// What a careful researcher would choose where the analysis is silent, each with its reason.

export interface Choice<Value> {
  value: Value;
  reason: string;
}

/** An outcome with no more values than these is a rating scale, unless it counts. */
const MOST_GRADES = 7;
/** Counts start at or near zero, and lean to the right. */
const COUNT = { least: 1, skewness: 1, small: 6, skewnessIfSmall: 0.3 };
/** The variance of counts around their unit's own rate, in means, above which they are not Poisson. */
const OVERDISPERSED = 1.3;
/** Amounts are taken in logs where they are this skewed, and their logs at most half as much. */
const SKEWED = 1.5;
/** Values pile up at an end where it holds this share of them, and this many times the share of an average value. */
const PILE = { share: 0.05, least: 5, excess: 1.5 };
/** A bend needs so many different times, and units with so many visits on average. */
const DEGREES = [
  { times: 2, visits: 0, name: 'a straight line' },
  { times: 4, visits: 3, name: 'a quadratic curve' },
  { times: 10, visits: 10, name: 'a cubic curve' },
];
const MOST_TIMES_COUNTED = 100;

export const observedOf = ({ values }: Pick<Measure, 'values'>): Float64Array =>
  values.filter((value) => !Number.isNaN(value));

/** In rising order. It stops at one more than `most`. */
export function distinctOf(values: Float64Array, most: number): number[] {
  const seen = new Set<number>();
  for (let i = 0; i < values.length && seen.size <= most; i++) seen.add(values[i]);
  return [...seen].sort((a, b) => a - b);
}

export const leastOf = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const mostOf = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

function skewnessOf(values: Float64Array): number {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 3)) / variance(values) ** 1.5;
}

/** Pearson's statistic over its degrees of freedom, with a rate for each unit and a factor for each stretch of time. */
function dispersionOf(panel: CurvePanel, { values }: Measure, { exposure }: Analysis): number {
  const exposures = exposuresOf(panel, { exposure });
  const { times, ofVisit } = stretchesOf(panel, MOST_TIMES_COUNTED, 10);
  const events = times.map(() => 0);
  const atRisk = times.map(() => 0);
  values.forEach((count, visit) => {
    if (Number.isNaN(count)) return;
    events[ofVisit[visit]] += count;
    atRisk[ofVisit[visit]] += exposures?.[visit] ?? 1;
  });
  const usual = (visit: number): number =>
    ((exposures?.[visit] ?? 1) * events[ofVisit[visit]]) / atRisk[ofVisit[visit]];
  let squares = 0;
  let degrees = 0;
  for (let unit = 0; unit < panel.units; unit++) {
    const visits = range(panel.offsets[unit], panel.offsets[unit + 1]).filter(
      (visit) => !Number.isNaN(values[visit]) && usual(visit) > 0,
    );
    const rate = sum(visits, (visit) => values[visit]) / sum(visits, usual);
    if (!(rate > 0)) continue;
    squares += sum(visits, (visit) => (values[visit] - rate * usual(visit)) ** 2 / (rate * usual(visit)));
    degrees += visits.length - 1;
  }
  return degrees > 0 ? squares / degrees : 1;
}

function chooseCounts(panel: CurvePanel, measure: Measure, analysis: Analysis): Choice<DistributionName> {
  const dispersion = dispersionOf(panel, measure, analysis);
  const counts = `${quote(measure.name)} holds counts that vary`;
  return dispersion > OVERDISPERSED
    ? {
        value: 'negative-binomial',
        reason: `${counts} ${formatNumber(dispersion)} times as much within units as Poisson counts would, so it is taken as negative binomial.`,
      }
    : {
        value: 'poisson',
        reason: `${counts} within units no more than Poisson counts do, so it is taken as Poisson.`,
      };
}

function looksLikeCounts(values: Float64Array, isShortScale: boolean): boolean {
  if (leastOf(values) > (isShortScale ? 0 : COUNT.least)) return false;
  // Counts thin out towards their largest value, where a scale has its last grade.
  const largest = mostOf(values);
  if (values.filter((value) => value === largest).length > Math.max(1, (PILE.share / 2) * values.length))
    return false;
  return skewnessOf(values) > (mean(values) < COUNT.small ? COUNT.skewnessIfSmall : COUNT.skewness);
}

export function chooseDistribution(
  panel: CurvePanel,
  index: number,
  analysis: Analysis,
): Choice<DistributionName> {
  const measure = panel.outcomes[index];
  const name = quote(measure.name);
  const values = observedOf(measure);
  const grades = measure.levels?.length ?? distinctOf(values, MOST_GRADES).length;
  const censor = ofOutcome(analysis.censor, index);
  const areWhole = values.every(Number.isInteger);
  const mayCount = !measure.levels && areWhole && leastOf(values) >= 0;
  const isAskedToCount = analysis.exposure !== undefined || ofOutcome(analysis.zeroInflated, index);
  if ((censor?.min ?? censor?.max) !== undefined && !measure.levels)
    return {
      value: 'normal',
      reason: `${name} has a floor or a ceiling, so it is taken as normal between them.`,
    };
  if (mayCount && isAskedToCount && (grades > 2 || panel.outcomes.length === 1))
    return chooseCounts(panel, measure, analysis);
  if (grades === 2) return { value: 'binary', reason: `${name} has two values, so it is taken as binary.` };
  if (mayCount && looksLikeCounts(values, grades <= MOST_GRADES))
    return chooseCounts(panel, measure, analysis);
  if (measure.levels || (areWhole && grades <= MOST_GRADES))
    return {
      value: 'ordinal',
      reason: `${name} has only ${counted(grades, 'value')}, so it is taken as an ordinal scale.`,
    };
  const skewness = skewnessOf(values);
  if (leastOf(values) > 0 && skewness > SKEWED && Math.abs(skewnessOf(values.map(Math.log))) < skewness / 2)
    return {
      value: 'log-normal',
      reason: `${name} is positive, with a long upper tail that its logarithm lacks, so it is taken as log-normal.`,
    };
  return {
    value: 'normal',
    reason: `${name} is a score or an amount with many values, so it is taken as normal.`,
  };
}

/** For a normal outcome. None where its values pile up at neither end. */
export function chooseCensor({ times }: CurvePanel, measure: Measure): Choice<Censor> | undefined {
  const values = observedOf(measure);
  const usual = values.length / distinctOf(values, MOST_TIMES_COUNTED).length;
  const ends = [
    { key: 'min', word: 'floor', value: leastOf(values) },
    { key: 'max', word: 'ceiling', value: mostOf(values) },
  ];
  const piles = ends.flatMap((end) => {
    const when = times.filter((_, visit) => measure.values[visit] === end.value);
    const isPile = when.length >= Math.max(PILE.least, PILE.share * values.length, PILE.excess * usual);
    // A value that all share at the start, as an index does, is no bound.
    return isPile && distinctOf(when, 1).length > 1 ? [{ ...end, share: when.length / values.length }] : [];
  });
  if (piles.length === 0) return undefined;
  const where = listed(piles.map(({ value, share }) => `${value} (${formatPercent(share)})`));
  return {
    value: Object.fromEntries(piles.map(({ key, value }) => [key, value])),
    reason: `The values of ${quote(measure.name)} pile up at ${where}, so the scale is taken to have a ${piles.map(({ word }) => word).join(' and a ')}.`,
  };
}

export function chooseCurve({ times, units }: CurvePanel): Choice<string[]> {
  const distinct = distinctOf(times, MOST_TIMES_COUNTED).length;
  const visits = times.length / units;
  const degree = DEGREES.findLastIndex((needed) => distinct >= needed.times && visits >= needed.visits) + 1;
  const seen = distinct > MOST_TIMES_COUNTED ? `over ${MOST_TIMES_COUNTED} times` : counted(distinct, 'time');
  return {
    value: POWERS.slice(0, degree + 1),
    reason: `With ${seen} and ${Number(visits.toFixed(1))} visits a unit, each cluster gets ${DEGREES[degree - 1]?.name ?? 'only a level'}.`,
  };
}
