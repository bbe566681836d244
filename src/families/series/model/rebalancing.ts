import type { Field } from '../../../models/field';
import type { Allocation, Move, Sweep } from '../../../models/model';
import { tallyOf } from '../../../samplers/acceptance';
import { accepts } from '../../../samplers/metropolis';
import type { Coefficients } from './coefficients';

/** The step on the log odds of two clusters' sizes: either way by about `mean`, since small steps are wasted. */
const STEP = { mean: 0.9, sd: 0.3 };

const LEARNING_RATE = 0.03;
/** Tries a sweep follow that share, so few are wasted where clusters lie apart and the move is always refused. */
const TRIES = { aShare: 5, least: 0.05, most: 2 };

/**
 * Where two clusters overlap, the data fix the mean and spread of their mixture far better than its parts, and Gibbs
 * sampling crawls along that ridge. This Metropolis move strides along it, with the memberships summed out: it shifts
 * size from one cluster to the other, and moves their coefficients so that mean and spread stay.
 */
export class Rebalancing implements Move {
  readonly name = 'Sizes with coefficients (Metropolis)';
  readonly stage = 'joint';
  /** The recent share of moves accepted. */
  readonly initialTuning = [0.25];
  private readonly clusters: number;
  private proposal?: Float64Array;
  private readonly kept: Allocation;

  constructor(
    private readonly sizes: Field,
    private readonly coefficients: Coefficients,
    units: number,
  ) {
    this.clusters = sizes.size;
    this.kept = { clusterOf: new Uint8Array(units), sizes: new Float64Array(sizes.size) };
  }

  run(state: Float64Array, sweep: Sweep): void {
    const { random, tuning, adapting } = sweep;
    let { logLikelihood } = sweep;
    const expected = Math.max(TRIES.least, Math.min(TRIES.most, TRIES.aShare * tuning[0]));
    for (let tries = Math.floor(expected + random.uniform()); tries > 0; tries--) {
      const reached = this.attempt(state, logLikelihood, sweep);
      if (adapting) tuning[0] += LEARNING_RATE * (Number(reached !== null) - tuning[0]);
      logLikelihood = reached ?? logLikelihood;
    }
  }

  /** Returns the new log likelihood, or null if the move is refused. */
  private attempt(state: Float64Array, logLikelihood: number, sweep: Sweep): number | null {
    const { random, allocation, target } = sweep;
    const first = random.integer(this.clusters);
    const second = (first + 1 + random.integer(this.clusters - 1)) % this.clusters;
    this.proposal ??= new Float64Array(state.length);
    const { proposal } = this;
    proposal.set(state);
    const logJacobian = this.shift(proposal, first, second, STEP.mean + STEP.sd * random.normal());

    this.kept.clusterOf.set(allocation.clusterOf);
    this.kept.sizes.set(allocation.sizes);
    const reached = target.classify(proposal, random);
    const logRatio =
      reached - logLikelihood + target.logPrior(proposal) - target.logPrior(state) + logJacobian;
    if (accepts(logRatio, random, tallyOf(sweep, this.name))) {
      state.set(proposal);
      return reached;
    }
    allocation.clusterOf.set(this.kept.clusterOf);
    allocation.sizes.set(this.kept.sizes);
    return null;
  }

  /** Adds `step` to the log odds of the first cluster against the second. Returns the log Jacobian. */
  private shift(state: Float64Array, first: number, second: number, step: number): number {
    const { coefficients, sizes } = this;
    const before = 1 / (1 + Math.exp(state[sizes.at(second)] - state[sizes.at(first)]));
    const logNormaliser = Math.log1p(before * Math.expm1(step));
    const after = before * Math.exp(step - logNormaliser);
    state[sizes.at(first)] += step - logNormaliser;
    state[sizes.at(second)] -= logNormaliser;
    // The log of after (1 − after) over before (1 − before).
    const logBalance = step - 2 * logNormaliser;
    for (let j = 0; j < coefficients.own; j++) {
      const one = coefficients.ownField.at(first, 0, j);
      const other = coefficients.ownField.at(second, 0, j);
      const mean = before * state[one] + (1 - before) * state[other];
      const gap = (state[one] - state[other]) * Math.exp(-logBalance / 2);
      state[one] = mean + (1 - after) * gap;
      state[other] = mean - after * gap;
    }
    return logBalance * (1 - coefficients.own / 2);
  }
}
