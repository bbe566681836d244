import type { Finding, ParameterSummary, Verdict } from '../../analysis/result';
import type { Phrase } from '../../text/phrase';

// The thresholds of Vehtari et al. (2021), and looser ones beyond which the estimates themselves are in doubt.
export const GOOD = { rhat: 1.01, ess: 400 };
export const USABLE = { rhat: 1.05, ess: 100 };

export type Extremes = Pick<Verdict, 'maxRhat' | 'minEssBulk' | 'minEssTail'>;

export function extremesOf(parameters: Pick<ParameterSummary, 'rhat' | 'essBulk' | 'essTail'>[]): Extremes {
  const worst = (
    key: 'rhat' | 'essBulk' | 'essTail',
    pick: (a: number, b: number) => number,
  ): number | null =>
    parameters.reduce<number | null>(
      (found, { [key]: value }) => (value === null ? found : pick(value, found ?? value)),
      null,
    );
  return {
    maxRhat: worst('rhat', Math.max),
    minEssBulk: worst('essBulk', Math.min),
    minEssTail: worst('essTail', Math.min),
  };
}

function leastEss({ minEssBulk, minEssTail }: Extremes): number {
  return Math.min(minEssBulk ?? 0, minEssTail ?? Infinity);
}

export function meets(extremes: Extremes, limits: typeof GOOD): boolean {
  return (extremes.maxRhat ?? Infinity) < limits.rhat && leastEss(extremes) > limits.ess;
}

/** About how many times longer the chains must be. R-hat's excess over 1 falls as ESS grows. */
export function shortfall(extremes: Extremes): number {
  return Math.max(GOOD.ess / leastEss(extremes), ((extremes.maxRhat ?? 1) - 1) / (GOOD.rhat - 1));
}

interface Judged {
  /** Kept from each chain. */
  draws: number;
  /** What the diagnostics cover, such as " within solution 2". */
  scope: string;
  /** Another finding already says not to rely on the fit. */
  isInDoubt: boolean;
  /** The solution's share of the most draws that are ever kept is too small for the limits. */
  isTooRare: boolean;
}

export function convergenceFindings(
  extremes: Extremes,
  { draws, scope, isInDoubt, isTooRare }: Judged,
): Finding<Phrase>[] {
  if (meets(extremes, GOOD)) return [];
  const isUsable = meets(extremes, USABLE);
  const measured =
    extremes.maxRhat === null || extremes.minEssBulk === null
      ? `${draws} draws a chain are too few to judge`
      : `the largest R-hat is ${extremes.maxRhat.toFixed(3)} (it should be below ${GOOD.rhat}) and the least effective sample size is ${Math.floor(leastEss(extremes))} (it should be above ${GOOD.ess})`;
  const rough = isInDoubt
    ? 'The intervals are still rough'
    : 'The means are usable, but the intervals are still rough';
  const advice = isTooRare
    ? 'Few draws lie in so improbable a solution: fit again with more draws.'
    : 'Run longer.';
  return [
    {
      kind: 'convergence',
      level: isUsable ? 'caution' : 'bad',
      message: `${isUsable ? rough : 'The chains have not converged'}${scope}: ${measured}. ${advice}`,
      ...(!isTooRare && { remedy: { action: 'run-longer' } }),
    },
  ];
}
