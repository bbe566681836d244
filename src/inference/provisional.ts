import type { Sampling } from '../analysis/result';
import type { Chains } from './chains';
import { summariseQuickly } from './diagnostics/summarise';
import { allocateDraws, NO_DRAWS, sliceDraws } from './draws';
import type { Chain, Fit } from './fit';
import { byLikelihood } from './modes';
import { samplingOf, solutionOf, tracesOf } from './review';

const LIVE_DRAWS = 200;

/** The chains cut to one length. During the warm-up, its latest draws stand in for the kept ones. */
function chainsSoFar(chains: Chains): { soFar: Chain[]; sampling: Sampling } | null {
  const least = (phase: 'warmup' | 'kept'): number =>
    Math.min(...chains.chains.map((chain) => chain[phase].count));
  if (chains.chains.length > 0 && least('kept') > 0) {
    const step = Math.ceil(least('kept') / LIVE_DRAWS);
    const soFar = chains.chains.map((chain) => ({
      ...chain,
      kept: sliceDraws(chain.kept, step - 1, least('kept'), step),
    }));
    return {
      soFar,
      sampling: { ...samplingOf(chains), draws: soFar[0].kept.count, thin: chains.thin * step },
    };
  }
  const thin = chains.warmupThin;
  if (chains.chains.length > 0 && least('warmup') > 0) {
    const middle = least('warmup') >> 1;
    const end = least('warmup');
    const soFar = chains.chains.map(({ warmup, position }) => ({
      warmup: sliceDraws(warmup, 0, middle),
      kept: sliceDraws(warmup, middle, end),
      position,
    }));
    return { soFar, sampling: { chains: soFar.length, warmup: middle * thin, draws: end - middle, thin } };
  }
  if (!chains.firstFound) return null;
  const { state, tuning, score } = chains.firstFound;
  const rawLabels = Uint8Array.from(chains.shape.labelSets.flatMap(({ kinds }) => kinds.map((_, k) => k)));
  const kept = allocateDraws(1, state.length, rawLabels.length);
  kept.states.set(state);
  kept.logLikelihoods[0] = score;
  const position = {
    state,
    tuning,
    random: new Int32Array(4),
    acceptance: {},
    pivot: chains.shape.labelSets.map(() => new Float32Array(0)),
  };
  return {
    soFar: [{ warmup: NO_DRAWS, kept: { ...kept, rawLabels }, position }],
    sampling: { chains: 1, warmup: 0, draws: 1, thin },
  };
}

/** What can be shown while the chains run: the best chain alone, as the others may be in another mode. */
export function provisionalFit(chains: Chains): Fit | null {
  const found = chainsSoFar(chains);
  if (!found) return null;
  const { shape, problem } = chains;
  const aligned = chains.aligned(found.soFar);
  const [best] = byLikelihood(aligned.map(({ kept }) => kept));
  const ordered = chains.roughlyOrdered(aligned, best);
  const traces = tracesOf(chains, [ordered[best]]);
  return {
    clusters: problem.clusters,
    labelSets: shape.labelSets,
    observations: 0,
    chains: ordered,
    landmarks: chains.landmarks,
    sampling: found.sampling,
    solutions: [{ ...solutionOf(traces, [0]), chains: [best + 1], shares: [], agreement: 1 }],
    parameters: shape.parameters.map((name, p) => ({
      ...name,
      ...summariseQuickly([traces[0].parameters[p]]),
    })),
    probabilities: [],
    assessment: null,
  };
}
