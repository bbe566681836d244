import type { Analysis } from '../../analysis/schema';
import type { Design } from './design';
import { orderingTerm } from './regimes/order';
import { conditionedValues } from './terms';

/** In standard deviations. */
const FAR_FROM_ZERO = 3;

const counted = (count: number, one: string, many: string): string =>
  `${count.toLocaleString('en-GB')} ${count === 1 ? one : many}`;

/** What the user should know about how a panel becomes a regression. */
export function designWarnings(design: Design, analysis: Analysis): string[] {
  const { panel, terms, counts } = design;
  const initial = Math.max(conditionedValues(analysis), ...terms.map(({ lag }) => lag));
  let lost = 0;
  let constant = 0;
  counts.forEach((count, unit) => {
    let present = 0;
    let [least, most] = [Infinity, -Infinity];
    for (let at = panel.offsets[unit]; at < panel.offsets[unit + 1]; at++) {
      const value = panel.values[at];
      if (Number.isNaN(value)) continue;
      present++;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    lost += Math.max(0, present - initial - count);
    if (present > 2 && least === most) constant++;
  });

  const warnings: string[] = [];
  if (lost > 0)
    warnings.push(
      `${counted(lost, 'value', 'values')} of "${panel.outcome}" ${lost === 1 ? 'is' : 'are'} not modelled, because a gap comes just before or a regressor is missing.`,
    );
  if (constant > 0)
    warnings.push(
      `${counted(constant, 'series never changes', 'series never change')}. A constant series can be fitted without error, so it may draw a cluster towards itself or form one of its own.`,
    );
  const ordering = terms[orderingTerm(terms)];
  const distant = terms.find(
    ({ name, role, kind }, j) =>
      kind !== 'intercept' &&
      role !== 'pooled' &&
      isFar(
        analysis.prior?.terms?.find(({ term }) => term === name)?.center ?? 0,
        terms[j].shift,
        design.meanSquare(j),
      ),
  );
  if (analysis.model === 'switching' && ordering.kind === 'intercept' && distant && panel.units > 0)
    warnings.push(
      `"${distant.name}" switches and lies far from zero, so the regime with the larger intercept, called high, need not have the higher values. Pool the term, or subtract its mean from the data.`,
    );
  return warnings;
}

function isFar(center: number, shift: number, meanSquare: number): boolean {
  return center ** 2 > FAR_FROM_ZERO ** 2 * (meanSquare - (center - shift) ** 2);
}
