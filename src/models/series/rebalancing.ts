import type { Random } from '../../math/random';
import type { Mixture } from '../mixture';
import type { Step } from '../model';
import type { Coefficients } from './coefficients';

/** The step on the log odds of two clusters' sizes: either way by about `mean`, since small steps are wasted. */
const STEP = { mean: 0.9, sd: 0.3 };
/** Its one tuning value: the recent share of moves accepted. */
export const REBALANCING_TUNING = [0.25];
const LEARNING_RATE = 0.03;
/** Tries a sweep follow that share, so few are wasted where clusters lie apart and the move is always refused. */
const TRIES = { aShare: 5, least: 0.05, most: 2 };

/**
 * Where two clusters overlap, the data fix the mean and spread of their mixture far better than its parts, and Gibbs
 * sampling crawls along that ridge. This Metropolis move strides along it, with the memberships summed out: it shifts
 * size from one cluster to the other, and moves their coefficients so that mean and spread stay.
 */
export class Rebalancing {
  private proposal?: Float64Array;
  private readonly kept: Mixture['allocation'];

  constructor(
    private readonly coefficients: Coefficients,
    units: number,
    private readonly clusters: number,
  ) {
    this.kept = { clusterOf: new Uint8Array(units), sizes: new Float64Array(clusters) };
  }

  /** For a whole state that begins with the clusters' log sizes. */
  move(whole: Mixture, state: Float64Array, logLikelihood: number, { random, tuning, adapting }: Step): void {
    const expected = Math.max(TRIES.least, Math.min(TRIES.most, TRIES.aShare * tuning[0]));
    for (let tries = Math.floor(expected + random.uniform()); tries > 0; tries--) {
      const reached = this.attempt(whole, state, logLikelihood, random);
      if (adapting) tuning[0] += LEARNING_RATE * (Number(reached !== null) - tuning[0]);
      logLikelihood = reached ?? logLikelihood;
    }
  }

  /** Returns the new log likelihood, or null if the move is refused. */
  private attempt(whole: Mixture, state: Float64Array, logLikelihood: number, random: Random): number | null {
    const first = random.integer(this.clusters);
    const second = (first + 1 + random.integer(this.clusters - 1)) % this.clusters;
    const proposal = (this.proposal ??= new Float64Array(state.length));
    proposal.set(state);
    const logJacobian = this.shift(proposal, first, second, STEP.mean + STEP.sd * random.normal());

    const { allocation } = whole;
    this.kept.clusterOf.set(allocation.clusterOf);
    this.kept.sizes.set(allocation.sizes);
    const reached = whole.classify(proposal, random);
    const logRatio = reached - logLikelihood + whole.logPrior(proposal) - whole.logPrior(state) + logJacobian;
    if (Math.log(random.uniform()) < logRatio) {
      state.set(proposal);
      return reached;
    }
    allocation.clusterOf.set(this.kept.clusterOf);
    allocation.sizes.set(this.kept.sizes);
    return null;
  }

  /** Adds `step` to the log odds of the first cluster against the second. Returns the log Jacobian. */
  private shift(state: Float64Array, first: number, second: number, step: number): number {
    const { coefficients, clusters } = this;
    const before = 1 / (1 + Math.exp(state[second] - state[first]));
    const logNormaliser = Math.log1p(before * Math.expm1(step));
    const after = before * Math.exp(step - logNormaliser);
    state[first] += step - logNormaliser;
    state[second] -= logNormaliser;
    // The log of after (1 − after) over before (1 − before).
    const logBalance = step - 2 * logNormaliser;
    for (let j = 0; j < coefficients.own; j++) {
      const one = clusters + coefficients.slotOf(first, j);
      const other = clusters + coefficients.slotOf(second, j);
      const mean = before * state[one] + (1 - before) * state[other];
      const gap = (state[one] - state[other]) * Math.exp(-logBalance / 2);
      state[one] = mean + (1 - after) * gap;
      state[other] = mean - after * gap;
    }
    return logBalance * (1 - coefficients.own / 2);
  }
}
