import type { Finding, ParameterSummary, Remedy, Sampling, Solution, Verdict } from '../../analysis/result';
import type { Phrase } from '../../text/phrase';
import { EQUALLY_GOOD } from '../modes';

// The thresholds of Vehtari et al. (2021), and looser ones beyond which the estimates themselves are in doubt.
export const GOOD = { rhat: 1.01, ess: 400 };
const USABLE = { rhat: 1.05, ess: 100 };

const LONG_CHAIN = 10_000;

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

export function convergenceFindings(extremes: Extremes, sampling: Sampling): Finding<Phrase>[] {
  if (meets(extremes, GOOD)) return [];
  const isUsable = meets(extremes, USABLE);
  const measured =
    extremes.maxRhat === null || extremes.minEssBulk === null
      ? `${sampling.draws} draws a chain are too few to judge`
      : `the largest R-hat is ${extremes.maxRhat.toFixed(3)} (it should be below ${GOOD.rhat}) and the least effective sample size is ${Math.floor(leastEss(extremes))} (it should be above ${GOOD.ess})`;
  const isLong = sampling.draws * sampling.thin >= LONG_CHAIN;
  const hint =
    isLong && !isUsable
      ? ' Chains this slow often mean more clusters than the data support: compare a range that starts at 1.'
      : '';
  const opening = isUsable
    ? 'The means are usable, but the intervals are still rough'
    : 'The chains have not converged';
  return [
    {
      kind: 'convergence',
      level: isUsable ? 'caution' : 'bad',
      message: `${opening}: ${measured}. Run longer.${hint}`,
      remedy: { action: 'run-longer' },
    },
  ];
}

export function modeFindings(solutions: Solution[], chains: number, fewer?: Remedy): Finding<Phrase>[] {
  const [best, next] = solutions;
  if (best.blended) {
    const message =
      'The chains move between different solutions, rarely, so the estimates are a blend of them. The data may not support so many clusters: try fewer.';
    return [{ kind: 'modes', level: 'bad', message, remedy: fewer ?? { action: 'run-longer' } }];
  }
  if (!next) return [];
  const gap = best.meanLogLikelihood - next.meanLogLikelihood;
  const found = `The chains found different solutions, and only one is summarised: that of ${best.chains.length} of the ${chains} chains.`;
  if (gap < EQUALLY_GOOD && fewer) {
    const message = `${found} The next fits about as well, so the data do not settle how to divide the units. Look at them side by side, or try fewer clusters.`;
    return [{ kind: 'modes', level: 'bad', message, remedy: fewer }];
  }
  const message = `${found} Its mean log likelihood is ${gap.toFixed(1)} above the next, and a better one may exist. Search harder, or try fewer clusters.`;
  return [{ kind: 'modes', level: 'bad', message, remedy: { action: 'search-harder' } }];
}
