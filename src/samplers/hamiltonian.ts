import { solveLower, solveUpper, squaredLength } from '../math/linear-algebra';
import type { Random } from '../math/random';
import type { Tally } from './acceptance';
import { accepts } from './metropolis';

const MOST_STEPS = 12;
/** A quarter turn gives an independent draw. Going further offsets the pull of whatever else is drawn in turn. */
const SHORTEST_TURN = 0.5 * Math.PI;
const LONGEST_TURN = 0.8 * Math.PI;
/** Now and then the steps are much shorter, to get out of places where the curvature is another. */
const CAUTIOUS_SHARE = 0.05;

/** Returns the log density, and writes its gradient. */
export type DifferentiableDensity = (position: Float64Array, gradient: Float64Array) => number;

/**
 * Hamiltonian Monte Carlo (Duane et al. 1987; Neal 2011), preconditioned by a curvature. Its leapfrog step is three
 * shears that make up a rotation, so on a normal distribution of any dimension it loses no energy.
 */
export class Hamiltonian {
  private readonly proposal: Float64Array;
  private readonly momentum: Float64Array;
  /** In standard deviations. */
  private readonly gradient: Float64Array;

  constructor(
    private readonly size: number,
    private readonly logDensity: DifferentiableDensity,
  ) {
    this.proposal = new Float64Array(size);
    this.momentum = new Float64Array(size);
    this.gradient = new Float64Array(size);
  }

  /**
   * Moves `position`, and returns the probability with which the move was accepted. `root` is the Cholesky factor of
   * the curvature, and `longestStep` an angle.
   */
  step(
    position: Float64Array,
    root: Float64Array,
    longestStep: number,
    random: Random,
    tally: Tally,
  ): number {
    const { size, proposal, momentum, gradient } = this;
    const turn = SHORTEST_TURN + (LONGEST_TURN - SHORTEST_TURN) * random.uniform();
    const longest = longestStep * (random.uniform() < CAUTIOUS_SHARE ? random.uniform() ** 2 : 1);
    const steps = Math.min(MOST_STEPS, Math.ceil(turn / longest));
    const angle = Math.min(longest, turn / steps);
    const kick = Math.tan(angle / 2);
    const drift = Math.sin(angle);

    proposal.set(position);
    for (let i = 0; i < size; i++) momentum[i] = random.normal();
    let logDensity = this.evaluate(root);
    const before = logDensity - squaredLength(momentum) / 2;
    for (let step = 0; step < steps; step++) {
      for (let i = 0; i < size; i++) momentum[i] += kick * gradient[i];
      const velocity = gradient;
      velocity.set(momentum);
      solveUpper(root, size, velocity);
      for (let i = 0; i < size; i++) proposal[i] += drift * velocity[i];
      logDensity = this.evaluate(root);
      for (let i = 0; i < size; i++) momentum[i] += kick * gradient[i];
    }
    const logRatio = logDensity - squaredLength(momentum) / 2 - before;
    if (accepts(logRatio, random, tally)) position.set(proposal);
    return Math.min(1, Math.exp(logRatio)) || 0;
  }

  private evaluate(root: Float64Array): number {
    const logDensity = this.logDensity(this.proposal, this.gradient);
    solveLower(root, this.size, this.gradient);
    return logDensity;
  }
}
