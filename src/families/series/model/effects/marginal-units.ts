import { diagonalise, setSymmetric } from '../../../../math/linear-algebra';
import { rootOf, triangle } from '../../../../math/moments';
import type { Random } from '../../../../math/random';
import { LOG_TWO_PI } from '../../../../math/special';
import type { Design } from '../design';
import { ScaleIntegral } from './scale-integral';

/** A unit in a cluster, with its random effects on the first `size` terms integrated out. */
export class MarginalUnits {
  /** Units × stride: the Cholesky factors of their moments, whose columns act as a few rows that say all. */
  private readonly roots: Float64Array;
  private readonly integral: ScaleIntegral;
  private readonly matrix: Float64Array;
  private readonly residuals: Float64Array;
  private readonly column: Float64Array;
  private squares = 0;

  constructor(
    private readonly design: Design,
    private readonly size: number,
    df: number | null,
  ) {
    const { stride, width } = design;
    this.roots = new Float64Array(design.moments.length);
    design.counts.forEach((_, unit) =>
      rootOf(design.momentsOf(unit), width, this.roots.subarray(unit * stride)),
    );
    this.integral = new ScaleIntegral(size, df);
    this.matrix = new Float64Array(size * size);
    this.residuals = new Float64Array(size);
    this.column = new Float64Array(size);
  }

  private project(unit: number, { contrast, covariance, variance }: ClusterTerms): void {
    const { roots, size, matrix, residuals, column, integral } = this;
    const { width, stride } = this.design;
    const at = unit * stride;
    let squares = 0;
    for (let j = 0; j < width; j++) {
      let residual = 0;
      for (let i = j; i < width; i++) residual += roots[at + triangle(i) + j] * contrast[i];
      if (j < size) residuals[j] = residual;
      else squares += residual * residual;
    }
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let k = j; k < size; k++) sum += covariance[i * size + k] * roots[at + triangle(k) + j];
        column[i] = sum;
      }
      for (let i = j; i < size; i++) {
        let sum = 0;
        for (let k = i; k < size; k++) sum += roots[at + triangle(k) + i] * column[k];
        setSymmetric(matrix, size, i, j, sum);
      }
    }
    diagonalise(matrix, size, residuals);
    for (let j = 0; j < size; j++) {
      integral.spreads[j] = Math.max(0, matrix[j * size + j]) / variance;
      integral.misfits[j] = (residuals[j] * residuals[j]) / variance;
    }
    this.squares = squares / variance;
  }

  logDensity(unit: number, terms: ClusterTerms): number {
    const count = this.design.counts[unit];
    this.project(unit, terms);
    return this.integral.logDensity(count, this.squares) - (count * (LOG_TWO_PI + terms.logVariance)) / 2;
  }

  /** One over the unit's own error variance. */
  drawPrecision(unit: number, terms: ClusterTerms, random: Random): number {
    this.project(unit, terms);
    return this.integral.drawScale(this.design.counts[unit], this.squares, random) / terms.variance;
  }
}

/** What a state says of one cluster. */
export interface ClusterTerms {
  /** Its dot product with a row is the residual from the cluster's mean coefficients. */
  contrast: Float64Array;
  /** Of the random effects. */
  covariance: Float64Array;
  /** Of the errors. */
  variance: number;
  logVariance: number;
}
