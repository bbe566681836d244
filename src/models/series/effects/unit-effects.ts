import type { Random } from '../../../math/random';
import type { Design } from '../design';
import type { ClusterLaw } from './marginal-units';
import { dot, triangle } from '../moments';

/** The units' departures from their clusters' coefficients, within one update and given their error precisions. */
export class UnitEffects {
  /** Units × size. */
  readonly values: Float64Array;
  /**
   * For each unit, the first `size` columns of the Cholesky factor of its weighted moments with the effects' prior
   * precision added: width × size. The diagonal holds reciprocals.
   */
  private readonly factors: Float64Array;
  private readonly contrast: Float64Array;

  constructor(
    private readonly design: Design,
    readonly size: number,
  ) {
    this.values = new Float64Array(design.counts.length * size);
    this.factors = new Float64Array(design.counts.length * design.width * size);
    this.contrast = new Float64Array(design.width);
  }

  factor(unit: number, law: ClusterLaw, precision: number): void {
    const { size, factors } = this;
    const { width, moments, stride } = this.design;
    const at = unit * width * size;
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i && j < size; j++) {
        let left = precision * moments[unit * stride + triangle(i) + j];
        if (i < size) left += law.precision[i * size + j];
        left -= dot(factors, at + i * size, factors, at + j * size, j);
        factors[at + i * size + j] = j < i ? left * factors[at + j * size + j] : 1 / Math.sqrt(left);
      }
  }

  /**
   * Adds the unit's weighted moments with its effects integrated out. They are those of the Schur complement, but the
   * rows of the effects' own terms are taken from the prior precision, where nothing large cancels.
   */
  addMarginalMoments(unit: number, law: ClusterLaw, precision: number, sums: Float64Array, to: number): void {
    const { size, factors, contrast: solved } = this;
    const { width, moments, stride } = this.design;
    const at = unit * width * size;
    for (let i = 0; i < width; i++) {
      // solved ← (moments of the effects + prior precision)⁻¹ · column i of the weighted moments.
      for (let j = 0; j < size; j++)
        solved[j] =
          i >= size
            ? factors[at + i * size + j]
            : (precision * moments[unit * stride + (j < i ? triangle(i) + j : triangle(j) + i)] -
                dot(factors, at + j * size, solved, 0, j)) *
              factors[at + j * size + j];
      this.solveBack(at, solved, 0);
      for (let j = 0; j <= i; j++)
        sums[to++] +=
          j < size
            ? dot(law.precision, j * size, solved, 0, size)
            : precision * moments[unit * stride + triangle(i) + j] -
              dot(factors, at + i * size, factors, at + j * size, size);
    }
  }

  private solveBack(at: number, vector: Float64Array, from: number): void {
    const { size, factors } = this;
    for (let j = size - 1; j >= 0; j--) {
      let sum = vector[from + j];
      for (let k = j + 1; k < size; k++) sum -= factors[at + k * size + j] * vector[from + k];
      vector[from + j] = sum * factors[at + j * size + j];
    }
  }

  /** Row j of the unit's moments times `contrast`: the product of term j with the residuals. */
  private product(unit: number, j: number, contrast: Float64Array): number {
    const { width, moments, stride } = this.design;
    let sum = dot(moments, unit * stride + triangle(j), contrast, 0, j);
    for (let i = j; i < width; i++) sum += moments[unit * stride + triangle(i) + j] * contrast[i];
    return sum;
  }

  /** Draws a unit's effects, after `factor`. */
  draw(unit: number, law: ClusterLaw, precision: number, random: Random): void {
    const { size, factors, values } = this;
    const at = unit * this.design.width * size;
    const own = unit * size;
    for (let j = 0; j < size; j++)
      values[own + j] =
        (precision * this.product(unit, j, law.contrast) - dot(factors, at + j * size, values, own, j)) *
        factors[at + j * size + j];
    for (let j = 0; j < size; j++) values[own + j] += random.normal();
    this.solveBack(at, values, own);
  }

  private ownContrast(unit: number, law: ClusterLaw): Float64Array {
    const { size, contrast, values } = this;
    for (let j = 0; j < contrast.length; j++)
      contrast[j] = law.contrast[j] - (j < size ? values[unit * size + j] : 0);
    return contrast;
  }

  /** The product of term j with the unit's residuals from its own coefficients. */
  residualProduct(unit: number, j: number, law: ClusterLaw): number {
    return this.product(unit, j, this.ownContrast(unit, law));
  }

  /** The unit's residual sum of squares from its own coefficients. */
  squares(unit: number, law: ClusterLaw): number {
    const { width, moments, stride } = this.design;
    const contrast = this.ownContrast(unit, law);
    let sum = 0;
    for (let i = 0, at = unit * stride; i < width; at += ++i)
      sum += contrast[i] * (2 * dot(moments, at, contrast, 0, i) + moments[at + i] * contrast[i]);
    return sum > 0 ? sum : 0;
  }
}
