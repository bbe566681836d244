import type { Mixture } from '../mixture';
import type { Step } from '../model';
import type { Coefficients } from './coefficients';

/** The step on the log odds of two clusters' sizes: either way by about `mean`, since small steps are wasted. */
const STEP = { mean: 0.9, sd: 0.3 };
/** Its one tuning value: the recent share of moves accepted. */
export const REBALANCING_TUNING = [0.25];
const LEARNING_RATE = 0.03;
/** The move is tried in every sweep at this share, and seldom where clusters lie apart and it is always refused. */
const WORTHWHILE = 0.15;
const LEAST_TRIES = 0.05;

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
    if (random.uniform() > Math.max(LEAST_TRIES, tuning[0] / WORTHWHILE)) return;
    const first = random.integer(this.clusters);
    const second = (first + 1 + random.integer(this.clusters - 1)) % this.clusters;
    const proposal = (this.proposal ??= new Float64Array(state.length));
    proposal.set(state);
    const logJacobian = this.shift(proposal, first, second, STEP.mean + STEP.sd * random.normal());

    const { allocation } = whole;
    this.kept.clusterOf.set(allocation.clusterOf);
    this.kept.sizes.set(allocation.sizes);
    const logRatio =
      whole.classify(proposal, random) -
      logLikelihood +
      whole.logPrior(proposal) -
      whole.logPrior(state) +
      logJacobian;
    const isAccepted = Math.log(random.uniform()) < logRatio;
    if (adapting) tuning[0] += LEARNING_RATE * (Number(isAccepted) - tuning[0]);
    if (isAccepted) return state.set(proposal);
    allocation.clusterOf.set(this.kept.clusterOf);
    allocation.sizes.set(this.kept.sizes);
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
