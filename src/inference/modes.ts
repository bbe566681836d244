import { mean, variance } from '../math/estimate';
import { effectiveSize, halves } from './diagnostics/convergence';

/** Fewer draws cannot tell another mode from a chain that is still on its way. */
const LEAST_DRAWS = 50;
const LEAST_EFFECTIVE_SIZE = 8;
/** In posterior standard deviations. At 3.3, the two chains' 90% intervals no longer meet. */
const PARAMETER_GAP = 3.3;
const LIKELIHOOD_GAP = 1.5;
const LEAST_STANDARD_ERRORS = 5;

/** A chain's draws of the log likelihood and of each parameter, under common labels. */
export interface Trace {
  logLikelihoods: Float64Array;
  parameters: Float64Array[];
}

/** Whether two chains each stay at their own level, the two at least `gap` standard deviations apart. */
function lieApart(a: Float64Array, b: Float64Array, gap: number): boolean {
  const distance = Math.abs(mean(a) - mean(b));
  const [varianceA, varianceB] = [variance(a), variance(b)];
  if (a.length < LEAST_DRAWS || !(distance > gap * Math.sqrt((varianceA + varianceB) / 2))) return false;
  const [sizeA, sizeB] = [a, b].map((chain) => effectiveSize(halves([chain])));
  const error = Math.sqrt(varianceA / sizeA + varianceB / sizeB);
  return Math.min(sizeA, sizeB) >= LEAST_EFFECTIVE_SIZE && distance > LEAST_STANDARD_ERRORS * error;
}

function inDifferentModes(a: Trace, b: Trace): boolean {
  return (
    lieApart(a.logLikelihoods, b.logLikelihoods, LIKELIHOOD_GAP) ||
    a.parameters.some((draws, p) => lieApart(draws, b.parameters[p], PARAMETER_GAP))
  );
}

/** The chains' indices, from the highest mean log likelihood down. */
export function byLikelihood(chains: Pick<Trace, 'logLikelihoods'>[]): number[] {
  const means = chains.map(({ logLikelihoods }) => mean(logLikelihoods));
  return means.map((_, chain) => chain).sort((a, b) => means[b] - means[a]);
}

/** The chains' indices by mode, the best mode first. */
export function groupByMode(traces: Trace[]): number[][] {
  const groups: number[][] = [];
  for (const chain of byLikelihood(traces)) {
    const home = groups.find((group) => !group.some((other) => inDifferentModes(traces[chain], traces[other])));
    if (home) home.push(chain);
    else groups.push([chain]);
  }
  return groups.map((group) => group.sort((a, b) => a - b));
}

/** After the warm-up: the chains whose log likelihood is well below the best one's, settled or not. */
export function laggards(logLikelihoods: Float64Array[]): number[] {
  if (logLikelihoods[0].length < LEAST_DRAWS) return [];
  const means = logLikelihoods.map(mean);
  const best = means.indexOf(Math.max(...means));
  const gap = Math.max(2, 1.2 * Math.sqrt(variance(logLikelihoods[best])));
  return means.flatMap((level, chain) => (level < means[best] - gap ? [chain] : []));
}
