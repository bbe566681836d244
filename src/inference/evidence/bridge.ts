import { mean, variance } from '../../math/estimate';
import { effectiveSize, halves } from '../diagnostics/convergence';
import { pooled } from '../diagnostics/ranks';

export interface MarginalLikelihood {
  logValue: number;
  standardError: number;
}

const MOST_ROUNDS = 500;

/**
 * The optimal bridge of Meng & Wong (1996), with the standard error of Frühwirth-Schnatter (2004). Both arguments
 * are logs of unnormalised posterior over proposal: at each chain's draws, and at the proposal's. Null where the
 * two do not overlap.
 */
export function bridge(atChains: Float64Array[], atProposal: Float64Array): MarginalLikelihood | null {
  const atPosterior = pooled(atChains);
  const sizeOf = (chains: Float64Array[]): number =>
    Math.min(atPosterior.length, effectiveSize(halves(chains)) || Infinity);
  let logValue = atPosterior.slice().sort()[atPosterior.length >> 1];
  const posteriorSize = sizeOf(atChains.map((chain) => chain.map((log) => Number(log > logValue))));
  const share = posteriorSize / (posteriorSize + atProposal.length);
  const ofProposal = (log: number): number => 1 / (share + (1 - share) * Math.exp(logValue - log));
  const ofPosterior = (log: number): number => 1 / (share * Math.exp(log - logValue) + 1 - share);

  for (let round = 0, change = Infinity; round < MOST_ROUNDS && Math.abs(change) > 1e-8; round++) {
    change = Math.log(mean(atProposal.map(ofProposal)) / mean(atPosterior.map(ofPosterior)));
    // The full step swings back and forth where the overlap is poor.
    logValue += change / 2;
  }
  const relativeVariance = (values: Float64Array): number => variance(values) / mean(values) ** 2;
  const terms = atChains.map((chain) => chain.map(ofPosterior));
  const standardError = Math.sqrt(
    relativeVariance(atProposal.map(ofProposal)) / atProposal.length +
      relativeVariance(pooled(terms)) / sizeOf(terms),
  );
  return Number.isFinite(logValue + standardError) ? { logValue, standardError } : null;
}

/** The mean of two estimates. Where they differ by more than their errors allow, the difference is the error. */
export function combineEvidence(
  a: MarginalLikelihood | null,
  b: MarginalLikelihood | null,
): MarginalLikelihood | null {
  if (!a || !b) return null;
  const stated = Math.hypot(a.standardError, b.standardError) / 2;
  return {
    logValue: (a.logValue + b.logValue) / 2,
    standardError: Math.max(stated, Math.abs(a.logValue - b.logValue) / 2),
  };
}
