import {
  cholesky,
  logDeterminant,
  solveLower,
  solveUpper,
  squaredLength,
} from '../../../../math/linear-algebra';
import type { Random } from '../../../../math/random';
import type { Tally } from '../../../../samplers/acceptance';
import { accepts } from '../../../../samplers/metropolis';
import type { Derivatives } from '../../../../simd/cells';
import type { Coefficients } from '../coefficients';
import type { Members } from './members';

/** Now and then the step is shorter, for places where the curvature changes fast. */
const CAUTIOUS_SHARE = 0.15;
const MOST_STEPS = 12;
const MOST_HALVINGS = 30;
/** A point is far from the mode where its squared distance, in standard deviations, passes so many for each term. */
const FAR = 12;

/** A log posterior near one point. `curvature` ends up as its Cholesky factor L, and `gradient` as L⁻¹ gradient. */
interface Local extends Derivatives {
  position: Float64Array;
  height: number;
}

/** Moves one cluster's coefficients, or the pooled ones, by Metropolis steps that follow Newton's (Gamerman 1997). */
export class NewtonBlock {
  private here: Local;
  private there: Local;
  private readonly first: number;
  private readonly size: number;
  private readonly work: Float64Array;

  /** Without a `cluster`, the pooled coefficients. */
  constructor(
    private readonly coefficients: Coefficients,
    private readonly members: Members,
    private readonly cluster?: number,
  ) {
    const { own, width } = coefficients.basis;
    const firstTerm = cluster === undefined ? own : 0;
    const size = cluster === undefined ? width - own : own;
    const vector = (): Float64Array => new Float64Array(size);
    const curvature = (): Float64Array => new Float64Array(size * size);
    const local = (): Local => ({
      firstTerm,
      size,
      position: vector(),
      gradient: vector(),
      curvature: curvature(),
      height: 0,
    });
    this.here = local();
    this.there = local();
    this.first = coefficients.placeOf(cluster ?? 0, firstTerm);
    this.size = size;
    this.work = vector();
  }

  /** With `mayClimb`, as during the warm-up, a point far from the mode first goes there. */
  step(state: Float64Array, random: Random, tally: Tally, mayClimb: boolean): void {
    const { size, work } = this;
    this.survey(state, this.here);
    if (mayClimb) this.ascend(state, FAR * size);
    const { here, there } = this;
    const length = random.uniform() < CAUTIOUS_SHARE ? random.uniform() ** 2 : 1;
    const variance = length * (2 - length);
    let forth = logDeterminant(here.curvature, size);
    for (let i = 0; i < size; i++) {
      const noise = random.normal();
      forth -= noise * noise;
      work[i] = length * here.gradient[i] + Math.sqrt(variance) * noise;
    }
    this.moveBy(state, work);
    this.survey(state, there);

    let back = logDeterminant(there.curvature, size);
    for (let i = 0; i < size; i++) {
      let whitened = 0;
      for (let j = i; j < size; j++)
        whitened += there.curvature[j * size + i] * (here.position[j] - there.position[j]);
      back -= (whitened - length * there.gradient[i]) ** 2 / variance;
    }
    if (!accepts(there.height - here.height + (back - forth) / 2, random, tally))
      state.set(here.position, this.coefficients.offset + this.first);
  }

  /** Goes to within a standard deviation of the mode. */
  climb(state: Float64Array): void {
    this.survey(state, this.here);
    this.ascend(state, 1);
  }

  private ascend(state: Float64Array, nearEnough: number): void {
    const { work } = this;
    for (let step = 0; step < MOST_STEPS && squaredLength(this.here.gradient) > nearEnough; step++) {
      const { here, there } = this;
      let halvings = 0;
      do {
        for (let i = 0; i < work.length; i++) work[i] = here.gradient[i] / 2 ** halvings;
        this.moveBy(state, work);
        this.survey(state, there);
      } while (!(there.height > here.height) && ++halvings < MOST_HALVINGS);
      if (halvings === MOST_HALVINGS) return state.set(here.position, this.coefficients.offset + this.first);
      this.here = there;
      this.there = here;
    }
  }

  /** From `here`, by a step in standard deviations. */
  private moveBy(state: Float64Array, step: Float64Array): void {
    const { position, curvature } = this.here;
    solveUpper(curvature, this.size, step);
    for (let i = 0; i < this.size; i++)
      state[this.coefficients.offset + this.first + i] = position[i] + step[i];
  }

  private survey(state: Float64Array, into: Local): void {
    const { coefficients, cluster, first, size } = this;
    const { precision } = coefficients.prior;
    const { position, gradient, curvature } = into;
    let height = 0;
    for (let i = 0; i < size; i++) position[i] = state[coefficients.offset + first + i];
    for (let i = 0; i < size; i++) {
      gradient[i] = coefficients.priorSlope(state, first + i);
      let own = 0;
      for (let j = 0; j < size; j++) {
        curvature[i * size + j] = precision[(first + i) * coefficients.size + first + j];
        own += curvature[i * size + j] * position[j];
      }
      // The log prior, less what this block does not change.
      height += position[i] * (gradient[i] + own / 2);
    }
    for (let k = cluster ?? 0; k <= (cluster ?? coefficients.clusters - 1); k++)
      height += this.members.score(state, k, into);
    into.height = cholesky(curvature, size, curvature) ? height : NaN;
    solveLower(curvature, size, gradient);
  }
}
