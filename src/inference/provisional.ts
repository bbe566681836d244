import { mode } from 'd3-array';
import type { Sampling } from '../analysis/result';
import { mean } from '../math/estimate';
import type { Chains } from './chains';
import { summariseQuickly } from './diagnostics/summarise';
import { allocateDraws, drawsInModes, NO_DRAWS, sliceDraws } from './draws';
import type { Chain, Fit } from './fit';
import { byLikelihood } from './modes/apart';
import { reportedDraws } from './posterior';
import { samplingOf } from './review';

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

/** What can be shown while the chains run: the best chain alone, in the mode that it has been in most. */
export function provisionalFit(chains: Chains): Fit | null {
  const found = chainsSoFar(chains);
  if (!found) return null;
  const { shape, problem } = chains;
  const aligned = chains.aligned(found.soFar);
  const [best] = byLikelihood(aligned.map(({ kept }) => kept));
  const usual = mode(aligned[best].kept.modes);
  const ordered = chains.roughlyOrdered(aligned, best).map(({ kept, ...chain }, index) => ({
    ...chain,
    kept: { ...kept, modes: kept.modes.map((own) => Number(index !== best || own !== usual)) },
  }));
  const draws = drawsInModes(ordered[best].kept, [0]);
  const parameters = reportedDraws(shape, draws).map((values, p) => ({
    ...shape.parameters[p],
    ...summariseQuickly([values]),
  }));
  const meanLogLikelihood = mean(draws.logLikelihoods);
  const means = parameters.map((parameter) => parameter.mean);
  return {
    clusters: problem.clusters,
    labelSets: shape.labelSets,
    observations: 0,
    chains: ordered,
    landmarks: chains.landmarks,
    sampling: found.sampling,
    solutions: [{ chains: [best + 1], meanLogLikelihood, means, shares: [], agreement: 1 }],
    modes: [[0]],
    parameters,
    probabilities: [],
    assessment: null,
  };
}
