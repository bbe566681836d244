import type { Random } from '../../../math/random';
import { logGamma } from '../../../math/special';

/** The grid's step, in standard deviations of the log scale, and where its tails end. Together: an error near 1e-5. */
const STEP = 1.1;
const LOG_TAIL = -13;
const MOST_NODES = 4096;

/**
 * A unit's density given its cluster, with its random effects integrated out exactly and its error scale λ by the
 * trapezoid rule in log λ. In units of the error variance, the unit's residuals fall into `size` directions in which
 * its effects add the variances `spreads` and the squared residuals are `misfits`, and a rest with the sum `squares`.
 */
export class ScaleIntegral {
  readonly spreads: Float64Array;
  readonly misfits: Float64Array;

  private readonly constant: number;
  private readonly scales = new Float64Array(MOST_NODES);
  private readonly weights = new Float64Array(MOST_NODES);
  private nodes = 0;

  /** `df` is null for normal errors, where λ is 1. */
  constructor(
    private readonly size: number,
    private readonly df: number | null,
  ) {
    this.spreads = new Float64Array(size);
    this.misfits = new Float64Array(size);
    this.constant = df === null ? 0 : (df / 2) * Math.log(df / 2) - logGamma(df / 2);
  }

  /** Of `count` residuals, less the normal's count/2 · log(2π · variance). */
  logDensity(count: number, squares: number): number {
    if (this.df !== null)
      return this.constant + this.integrate((this.df + count) / 2, (this.df + squares) / 2, 0);
    let sum = squares;
    for (let j = 0; j < this.size; j++)
      sum += Math.log(1 + this.spreads[j]) + this.misfits[j] / (1 + this.spreads[j]);
    return -sum / 2;
  }

  /** A node of a grid that is shifted at random has the density of λ, to within the rule's error. */
  drawScale(count: number, squares: number, random: Random): number {
    if (this.df === null) return 1;
    this.integrate((this.df + count) / 2, (this.df + squares) / 2, random.uniform());
    return this.scales[random.categorical(this.weights, 0, this.nodes)];
  }

  /**
   * The integrand is a gamma kernel times a factor that falls from 1 as λ grows. So from the kernel's mode the walk
   * may end upwards once the integrand is small, and downwards once the kernel alone is: no second mode is missed.
   */
  private integrate(shape: number, rate: number, shift: number): number {
    const { size, spreads, misfits, scales, weights } = this;
    const step = STEP / Math.sqrt(shape + 3);
    const ratio = Math.exp(step);
    const origin = (shape / rate) * (shift === 0 ? 1 : Math.exp(shift * step));
    let nodes = 0;
    let total = 0;
    // Weights are relative to exp(reference), which follows the integrand up where it would overflow.
    let reference = NaN;
    let floor = -Infinity;
    for (let up = 1, scale = origin, logScale = shift * step; nodes < MOST_NODES;) {
      let determinant = 1;
      let misfit = 0;
      for (let j = 0; j < size; j++) {
        const variance = 1 + scale * spreads[j];
        determinant *= variance;
        misfit += misfits[j] / variance;
      }
      const kernel = shape * logScale - rate * scale;
      const exponent = kernel - (scale * misfit) / 2;
      if (nodes === 0) {
        reference = exponent;
        floor = LOG_TAIL - Math.log(determinant) / 2;
      } else if (exponent > reference + 1) {
        const shrink = Math.exp(reference - exponent);
        for (let node = 0; node < nodes; node++) weights[node] *= shrink;
        total *= shrink;
        reference = exponent;
      }
      scales[nodes] = scale;
      total += weights[nodes++] = Math.exp(exponent - reference) / Math.sqrt(determinant);

      if (up === 1 && exponent < reference + LOG_TAIL) {
        up = -1;
        scale = origin;
        logScale = shift * step;
      } else if (up === -1 && kernel < reference + floor) break;
      scale = up === 1 ? scale * ratio : scale / ratio;
      logScale += up * step;
    }
    this.nodes = nodes;
    return reference + Math.log(total * step) + shape * Math.log(shape / rate);
  }
}
