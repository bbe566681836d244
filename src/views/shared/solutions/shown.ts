import type { Solution } from '../../../analysis/result';
import type { Fit } from '../../../inference/fit';
import { formatPercent } from '../../../text/numbers';

/** More would not fit side by side. */
const MOST_COMPARED = 5;

/** The places of the solutions to compare: the most probable, and the one that is shown. */
export function comparedSolutions({ solutions, shown = 0 }: Fit): number[] {
  return [...solutions.keys()].filter((place) => place < MOST_COMPARED || place === shown);
}

export function solutionName(place: number, { probability }: Pick<Solution, 'probability'>): string {
  return `Solution ${place + 1}${probability === undefined ? '' : ` (${formatPercent(probability)})`}`;
}

/** What the diagnostics of a parameter cover, where that is not all of the draws. */
export function scopeOf({ solutions, shown = 0 }: Fit): string | undefined {
  return solutions.length > 1 ? `solution ${shown + 1}` : undefined;
}
