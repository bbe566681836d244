import { dot } from '../../../math/linear-algebra';
import { squareWeights } from '../../../math/moments';
import type { Random } from '../../../math/random';
import type { Allocation, Randomness } from '../../../models/model';
import { ResidualKernel } from '../../../simd/residuals';
import { simdOr } from '../../../simd/workspace';
import { SeriesModel } from './series-model';

/** Dynamic regression with pooling within clusters (Frühwirth-Schnatter & Kaufmann 2004, eq. 23). */
export class Regression extends SeriesModel {
  /** Clusters × stride. */
  private readonly weights = new Float64Array(this.clusters * this.design.stride);
  /** Built at first use, as many models only read states. Null on the plain path. */
  private kernel?: ResidualKernel | null;

  private weigh(state: Float64Array): void {
    const { width, stride } = this.design;
    this.coefficients.contrasts(state, this.contrasts);
    for (let k = 0; k < this.clusters; k++)
      squareWeights(this.contrasts, k * width, width, this.weights, k * stride);
  }

  /** Rounding may take the squares of a perfect fit below zero. */
  private squaresOf(unit: number, cluster: number): number {
    const { moments, stride } = this.design;
    const sum = dot(moments, unit * stride, this.weights, cluster * stride, stride);
    return sum > 0 ? sum : 0;
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    const { counts, moments, stride } = this.design;
    const { constants, df } = this.errors;
    this.weigh(state);
    if (this.kernel === undefined)
      this.kernel = simdOr(
        () => new ResidualKernel({ counts, constants, moments, stride, df }, this.clusters),
        () => null,
      );
    if (this.kernel) return this.kernel.logDensities(this.weights, (k) => this.errors.of(state, k), into);
    for (let unit = 0, at = 0; unit < this.panel.units; unit++)
      for (let k = 0; k < this.clusters; k++) into[at++] = this.squaresOf(unit, k);
    this.errors.logDensities(state, into);
  }

  private conditionCoefficients(state: Float64Array, clusterOf: Uint8Array, step: Randomness): void {
    const { squares, coefficients, errors } = this;
    const { moments, stride } = this.design;
    this.weigh(state);
    for (let unit = 0; unit < squares.length; unit++) squares[unit] = this.squaresOf(unit, clusterOf[unit]);
    errors.update(state, clusterOf, squares, step);

    const sums = coefficients.moments.fill(0);
    for (let unit = 0; unit < squares.length; unit++) {
      const precision = errors.precisions[unit];
      const at = clusterOf[unit] * stride;
      for (let m = 0; m < stride; m++) sums[at + m] += precision * moments[unit * stride + m];
    }
    coefficients.condition();
  }

  update(state: Float64Array, { clusterOf }: Allocation, step: Randomness): void {
    this.conditionCoefficients(state, clusterOf, step);
    this.coefficients.overrelax(step.random, state);
  }

  /** From far away, overshooting would take long to settle. */
  protected prepareStart(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    for (let round = 0; round < 2; round++) {
      this.conditionCoefficients(state, clusterOf, { random });
      this.coefficients.draw(random, state);
    }
  }

  drawUnit(
    state: Float64Array,
    unit: number | null,
    cluster: number,
    random: Random,
    into: Float64Array,
  ): number {
    const { coefficients, design, errors } = this;
    coefficients.ofGroup(state, cluster, into);
    if (unit === null) return 1 / errors.drawPrecision(state, cluster, 0, 0, random);
    this.weigh(state);
    return (
      1 / errors.drawPrecision(state, cluster, design.counts[unit], this.squaresOf(unit, cluster), random)
    );
  }
}
