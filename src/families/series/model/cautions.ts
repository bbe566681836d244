import type { Analysis } from '../../../analysis/schema';
import { counted } from '../../../text/wording';
import { centreOf, conditionedValues } from '../terms';
import type { Design } from './design';
import { canOrderByLevel, orderingTerm } from './regimes/order';

/** In standard deviations. */
const FAR_FROM_ZERO = 3;

function lostValues({ panel, terms, counts }: Design, analysis: Analysis): string[] {
  const initial = Math.max(conditionedValues(analysis), ...terms.map(({ lag }) => lag));
  const lost = counts.reduce((sum, rows, unit) => {
    const present = panel.values
      .subarray(panel.offsets[unit], panel.offsets[unit + 1])
      .filter(Number.isFinite);
    return sum + Math.max(0, present.length - initial - rows);
  }, 0);
  if (lost === 0) return [];
  return [
    `The model leaves out ${counted(lost, 'value')} of "${panel.outcome}" where a gap comes just before, or a regressor is missing.`,
  ];
}

function constantSeries({ panel: { values, offsets }, counts }: Design): string[] {
  const constant = counts.filter((_, unit) => {
    const present = values.subarray(offsets[unit], offsets[unit + 1]).filter(Number.isFinite);
    return present.length > 2 && present.every((value) => value === present[0]);
  }).length;
  if (constant === 0) return [];
  return [
    `${constant} of the series ${constant === 1 ? 'is' : 'are'} constant. Such a series can be fitted without error, so it may pull a cluster towards itself or form one of its own.`,
  ];
}

function misleadingRegimeNames(design: Design, analysis: Analysis): string[] {
  const { terms } = design;
  if (analysis.regimesBy === 'level') return [];
  if (analysis.model !== 'switching' || terms[orderingTerm(terms)].kind !== 'intercept') return [];
  const distant = terms.find(({ name, role, kind, shift }, j) => {
    const centre = centreOf(name, analysis);
    const variance = design.meanSquare(j) - (centre - shift) ** 2;
    return kind !== 'intercept' && role !== 'pooled' && centre ** 2 > FAR_FROM_ZERO ** 2 * variance;
  });
  if (!distant) return [];
  return [
    `"${distant.name}" switches and lies far from zero, so the regime with the larger intercept, called high, need not have the higher values. ${canOrderByLevel(analysis.terms ?? {}) ? 'Order the regimes by level (regimesBy=level)' : 'Pool the term, or subtract its mean from the data'}.`,
  ];
}

/** What the user should know about how a panel becomes a regression. */
export function designCautions(design: Design, analysis: Analysis): string[] {
  return [
    ...lostValues(design, analysis),
    ...constantSeries(design),
    ...misleadingRegimeNames(design, analysis),
  ];
}
