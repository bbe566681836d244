import { cholesky, solveLower, solveUpper, squaredLength } from '../../../math/linear-algebra';
import type { LogitLikelihood } from './likelihood';
import type { LogitPrior } from './prior';

const MOST_STEPS = 50;
const SHORTEST_STEP = 1e-12;
/** In squared posterior standard deviations. */
const NEAR_ENOUGH = 0.1;

/** A normal approximation about one point, under a symmetric prior. It serves any allocation near that point's. */
export class Approximation {
  readonly centre: Float64Array;
  /** The Cholesky factor of the precision. */
  readonly root: Float64Array;
  /** The totals of an allocation whose mode is the centre. */
  private readonly totals: Float64Array;

  constructor(likelihood: LogitLikelihood, prior: LogitPrior, centre: Float64Array) {
    const { size } = likelihood;
    this.centre = centre.slice();
    const gradient = new Float64Array(size);
    likelihood.logDensity(centre, new Float64Array(size), gradient);
    prior.logDensity(centre, gradient);
    this.totals = gradient.map((slope) => -slope);

    const precision = likelihood.information(centre);
    prior.addPrecision(precision);
    this.root = new Float64Array(size * size);
    // Collinear terms on a huge scale can drown the prior in rounding. That costs speed only, never exactness.
    for (let ridge = 1e-14; !cholesky(precision, size, this.root); ridge *= 10) {
      if (ridge > 1) throw new RangeError('The curvature of the membership logit is not finite.');
      for (let i = 0; i < size; i++) precision[i * size + i] *= 1 + ridge;
    }
  }

  varianceOf(coefficient: number): number {
    const unit = new Float64Array(this.centre.length);
    unit[coefficient] = 1;
    solveLower(this.root, unit.length, unit);
    return squaredLength(unit);
  }

  /** Writes the way to the mode for `totals` in standard deviations, and returns its squared length. */
  distanceTo(totals: Float64Array, way: Float64Array): number {
    for (let i = 0; i < way.length; i++) way[i] = totals[i] - this.totals[i];
    solveLower(this.root, way.length, way);
    return squaredLength(way);
  }
}

/** Newton's method with step halving. It always ends well, as the log posterior is strictly concave. */
export function findMode(
  likelihood: LogitLikelihood,
  prior: LogitPrior,
  totals: Float64Array,
  from: Approximation,
  nearEnough = NEAR_ENOUGH,
): Approximation {
  const { size } = likelihood;
  const way = new Float64Array(size);
  const gradient = new Float64Array(size);
  const logPosterior = (state: Float64Array): number =>
    likelihood.logDensity(state, totals, gradient) + prior.logDensity(state);
  let current = from;
  for (let step = 0; step < MOST_STEPS; step++) {
    const distance = current.distanceTo(totals, way);
    if (distance < nearEnough) break;
    solveUpper(current.root, size, way);
    const { centre } = current;
    const before = logPosterior(centre);
    const pointAt = (length: number): Float64Array => centre.map((value, i) => value + length * way[i]);
    let length = 1;
    while (length > SHORTEST_STEP && !(logPosterior(pointAt(length)) > before + (length * distance) / 4))
      length /= 2;
    if (length <= SHORTEST_STEP) break;
    current = new Approximation(likelihood, prior, pointAt(length));
  }
  return current;
}
