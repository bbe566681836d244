import type { Random } from '../../../math/random';
import { LOG_TWO_PI, logGamma } from '../../../math/special';
import type { Setup } from '../../../models/definition';
import { clusterAxis, COMMON, type Field } from '../../../models/field';
import type { Block, Randomness } from '../../../models/model';
import { tallyOf } from '../../../samplers/acceptance';
import { accepts } from '../../../samplers/metropolis';

/**
 * The error variance, one or one a cluster. With Student-t errors a unit's own variance is that over a
 * Gamma(df/2, df/2) scale (Frühwirth-Schnatter & Kaufmann 2004, eq. 4 and 5).
 */
export class ErrorVariances implements Block {
  readonly size: number;
  private readonly field: Field;
  private readonly clusters: number;
  /** Null for normal errors. */
  readonly df: number | null;
  /** One over each unit's own variance, as `update` left it. */
  readonly precisions: Float64Array;
  /** For each unit, the part of its log density that no parameter changes. */
  readonly constants: Float64Array;

  private readonly shape: number;
  private readonly scale: number;
  private readonly logs: Float64Array;
  private readonly factors: Float64Array;
  /** For each variance. */
  private readonly sums: Record<'units' | 'residuals' | 'precisionSums' | 'squareSums', Float64Array>;

  constructor(
    { analysis, labelSets: [labels], layout }: Setup,
    private readonly counts: Int32Array,
  ) {
    const { errorVariance, studentDf: df = null, prior } = analysis;
    const axis = errorVariance === 'cluster' ? clusterAxis(labels) : COMMON;
    this.field = layout.add({ name: 'variance', axes: [axis], domain: 'positive' });
    this.size = axis.size;
    this.clusters = labels.clusters;
    this.df = df;
    this.shape = prior.varianceShape!;
    this.scale = prior.varianceScale!;
    this.precisions = new Float64Array(counts.length);
    this.constants = Float64Array.from(counts, (n) =>
      df === null
        ? (-n / 2) * LOG_TWO_PI
        : logGamma((df + n) / 2) - logGamma(df / 2) - (n / 2) * Math.log(Math.PI * df),
    );
    const zeros = (): Float64Array => new Float64Array(this.clusters);
    this.logs = zeros();
    this.factors = zeros();
    this.sums = { units: zeros(), residuals: zeros(), precisionSums: zeros(), squareSums: zeros() };
  }

  of(state: Float64Array, cluster: number): number {
    return state[this.field.at(cluster)];
  }

  /** Turns units × clusters of residual sums of squares into log densities, with the scales integrated out. */
  logDensities(state: Float64Array, squares: Float64Array): void {
    const { df, counts, constants, logs, clusters } = this;
    for (let k = 0; k < clusters; k++) logs[k] = Math.log(this.of(state, k));
    for (let unit = 0, at = 0; unit < counts.length; unit++)
      for (let k = 0; k < clusters; k++, at++) {
        const standardised = squares[at] / this.of(state, k);
        const misfit = df === null ? standardised : (df + counts[unit]) * Math.log(1 + standardised / df);
        squares[at] = constants[unit] - (counts[unit] * logs[k] + misfit) / 2;
      }
  }

  /** One over a unit's own variance, given `count` residuals with this sum of squares (eq. 11). */
  drawPrecision(
    state: Float64Array,
    cluster: number,
    count: number,
    squares: number,
    random: Random,
  ): number {
    const { df } = this;
    const variance = this.of(state, cluster);
    return df === null ? 1 / variance : (2 * random.gamma((df + count) / 2)) / (df * variance + squares);
  }

  /** Draws the units' precisions and then the variances, given each unit's residual sum of squares. */
  update(state: Float64Array, clusterOf: Uint8Array, squares: Float64Array, step: Randomness): void {
    const { counts, precisions } = this;
    for (let unit = 0; unit < counts.length; unit++)
      precisions[unit] = this.drawPrecision(state, clusterOf[unit], counts[unit], squares[unit], step.random);
    this.tally(clusterOf, squares);
    const factors = this.move(state, step);
    for (let unit = 0; unit < counts.length; unit++) precisions[unit] /= factors[clusterOf[unit]];
  }

  /** Sums up what `move` needs of the units and their `precisions`. */
  tally(clusterOf: Uint8Array, squares?: Float64Array): void {
    const { counts, precisions, size } = this;
    const { units, residuals, precisionSums, squareSums } = this.sums;
    for (const sums of [units, residuals, precisionSums, squareSums]) sums.fill(0);
    for (let unit = 0; unit < counts.length; unit++) {
      const k = size > 1 ? clusterOf[unit] : 0;
      units[k]++;
      residuals[k] += counts[unit];
      precisionSums[k] += precisions[unit];
      if (squares) squareSums[k] += precisions[unit] * squares[unit];
    }
  }

  /** Adds to the tally. The squares are weighted by their precision. */
  addResiduals(cluster: number, count: number, squares: number): void {
    const k = this.size > 1 ? cluster : 0;
    this.sums.residuals[k] += count;
    this.sums.squareSums[k] += squares;
  }

  /**
   * Draws the variances given the units' scales, and returns the factor by which that changed each cluster's. It can
   * hardly move them, so they move again given the units' own variances (interweaving; Yu & Meng 2011).
   */
  move(state: Float64Array, step: Randomness): Float64Array {
    const { factors, size } = this;
    const { offset } = this.field;
    const { units, residuals, precisionSums, squareSums } = this.sums;
    for (let k = 0; k < size; k++) {
      const before = state[offset + k];
      const variance =
        (this.scale + (before * squareSums[k]) / 2) / this.drawGamma(residuals[k] / 2, step.random);
      factors[k] = variance / before;
      state[offset + k] = this.moveGivenPrecisions(variance, units[k], precisionSums[k] / factors[k], step);
    }
    return size > 1 ? factors : factors.fill(factors[0]);
  }

  /** Held above zero, where a tiny prior shape would give an empty cluster an infinite variance. */
  private drawGamma(addedShape: number, random: Random): number {
    return Math.max(1e-100, random.gamma(this.shape + addedShape));
  }

  /** A Metropolis step that proposes from the precisions' gamma likelihood, so that only the prior decides. */
  private moveGivenPrecisions(
    variance: number,
    units: number,
    precisionSum: number,
    step: Randomness,
  ): number {
    const { df, shape, scale } = this;
    if (df === null || units === 0) return variance;
    const proposal = (2 * step.random.gamma((units * df) / 2)) / (df * precisionSum);
    const logRatio = shape * Math.log(variance / proposal) + scale / variance - scale / proposal;
    return accepts(logRatio, step.random, tallyOf(step, 'Error variance (Metropolis)')) ? proposal : variance;
  }

  /** `variance` is a first guess from the data, which may be 0. */
  start(state: Float64Array, variance: number): void {
    this.field.of(state).fill(Math.max(variance, this.scale / (this.shape + 1)));
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.size; k++) state[this.field.at(k)] = this.scale / this.drawGamma(0, random);
  }

  logPrior(state: Float64Array): number {
    const { shape, scale } = this;
    let sum = this.size * (shape * Math.log(scale) - logGamma(shape));
    for (let k = 0; k < this.size; k++)
      sum -= (shape + 1) * Math.log(this.of(state, k)) + scale / this.of(state, k);
    return sum;
  }
}
