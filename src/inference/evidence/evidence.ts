import { logGamma } from '../../math/special';
import type { LabelSet } from '../../models/model';
import type { Draws } from '../fit';
import { stateAt } from '../posterior';
import { isIdentity, logsOf, permuteState, type Profile } from '../relabel';
import { streamFor } from '../streams';
import type { Workbench } from '../workbench';
import { bridge, type MarginalLikelihood } from './bridge';
import { Proposal } from './proposal';

export interface EvidenceTask {
  /** Which of the two halves of the chains is bridged. The other one shapes the proposal. */
  half: number;
  shaping: Draws[];
  bridged: Draws[];
  proposals: number;
  landmarks: Int32Array;
  pivot: Profile;
}

function logLabellings(labelSets: LabelSet[]): number {
  const alike = labelSets
    .filter(({ follows }) => !follows)
    .flatMap(({ kinds }) => [...new Set(kinds)].map((kind) => kinds.filter((k) => k === kind).length));
  return alike.reduce((sum, count) => sum + logGamma(count + 1), 0);
}

/**
 * The log marginal likelihood by bridge sampling (Frühwirth-Schnatter & Kaufmann 2004, §4). Relabelling picks one
 * state from each set of equivalent ones. So the integral over the states that it leaves alone, times the number
 * of labellings, is the whole integral, whether or not the clusters overlap.
 */
export function estimateEvidence(bench: Workbench, task: EvidenceTask): MarginalLikelihood | null {
  const { mixture, problem } = bench;
  const random = streamFor(problem.analysis.sampler.seed, 'evidence', task.half);
  const landmarks = bench.landmarks(task.landmarks);
  const logPivot = logsOf(task.pivot);
  const relabelled = (draws: Draws): Float64Array[] =>
    Array.from({ length: draws.count }, (_, draw) => {
      const state = stateAt(draws, draw).slice();
      permuteState(mixture, state, landmarks.match(state, logPivot));
      return state;
    });

  const proposal = new Proposal(mixture.domains, task.shaping.flatMap(relabelled), random);
  const atChains = task.bridged.map((draws) =>
    Float64Array.from(
      relabelled(draws),
      (state, draw) => draws.logLikelihoods[draw] + mixture.logPrior(state) - proposal.logDensity(state),
    ),
  );
  const state = new Float64Array(mixture.stateSize);
  const atProposal = new Float64Array(task.proposals).map(() => {
    const logDensity = proposal.draw(state);
    const logPrior = mixture.logPrior(state);
    if (!Number.isFinite(logPrior) || !landmarks.match(state, logPivot).every(isIdentity)) return -Infinity;
    const logRatio = mixture.classify(state, random) + logPrior - logDensity;
    return Number.isNaN(logRatio) ? -Infinity : logRatio;
  });
  const evidence = bridge(atChains, atProposal);
  return evidence && { ...evidence, logValue: evidence.logValue + logLabellings(mixture.labelSets) };
}
