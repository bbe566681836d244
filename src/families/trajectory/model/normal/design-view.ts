import { dot } from '../../../../math/linear-algebra';
import { squareWeights, triangle } from '../../../../math/moments';
import { LOG_TWO_PI } from '../../../../math/special';
import type { Normal } from '../distributions';
import type { Outcome } from '../outcome';
import { NO_SPREAD } from '../own-spread';
import type { CurveTerms, Products } from '../../../../simd/curves';

/**
 * One design under one cluster's parameters, with a unit's own deviations integrated out. With residuals e, and their
 * products g with the own terms, the log density is `logPeak` − (eᵀe − gᵀ S g) / (2 × variance), and the deviations
 * have the mean S g and the covariance S × variance. S is the `shrinkage`.
 */
export class DesignView implements CurveTerms {
  readonly shrinkage = { ...NO_SPREAD };
  /** The cluster's coefficients. */
  readonly curve: Float64Array;
  variance = 1;
  logPeak = 0;
  /** The curve's products with itself, and with each own term. */
  curveSquares = 0;
  curveFirst = 0;
  curveSecond = 0;
  /** Where in a design the rows of the two own terms begin. */
  readonly firstRow: number;
  readonly secondRow: number;
  private readonly width: number;
  readonly weights: Float64Array;
  /** In error variances. */
  readonly spread = { ...NO_SPREAD };
  logDensityOfVisit = 0;

  constructor(
    private readonly outcome: Outcome,
    private readonly normal: Normal,
    private readonly products: Products,
  ) {
    this.width = outcome.basis.width;
    this.curve = new Float64Array(this.width);
    this.weights = new Float64Array(triangle(this.width));
    this.firstRow = 1 + triangle(this.width);
    this.secondRow = 1 + triangle(this.width + 1);
  }

  selectCurve(state: Float64Array, cluster: number): void {
    this.outcome.coefficients.read(state, cluster, this.curve);
    squareWeights(this.curve, 0, this.width, this.weights, 0);
  }

  selectScatter(state: Float64Array, cluster: number): void {
    const { first, between, second } = this.outcome.spreadOf(state, cluster);
    this.variance = this.normal.variances.of(state, cluster);
    this.spread.first = first / this.variance;
    this.spread.between = between / this.variance;
    this.spread.second = second / this.variance;
    this.logDensityOfVisit = -(LOG_TWO_PI + Math.log(this.variance)) / 2;
  }

  /** Selects a design, and returns the products of one of its units' residuals with the two own terms. */
  applyUnit(unit: number): [number, number] {
    const { designOf, values, valueWidth } = this.products;
    this.applyCurve(designOf[unit]);
    this.applyScatter(designOf[unit]);
    const own = unit * valueWidth + this.width;
    return [values[own] - this.curveFirst, values[own + 1] - this.curveSecond];
  }

  logDensity(unit: number): number {
    const { values, valueWidth, logJacobians } = this.products;
    const [a, b] = this.applyUnit(unit);
    const { first, between, second } = this.shrinkage;
    const from = unit * valueWidth;
    const squares =
      values[from + valueWidth - 1] - 2 * dot(values, from, this.curve, 0, this.width) + this.curveSquares;
    const explained = first * a * a + 2 * between * a * b + second * b * b;
    return this.logPeak - (squares - explained) / (2 * this.variance) + logJacobians[unit];
  }

  /** Sets the curve's products. */
  applyCurve(design: number): void {
    const { designs, designWidth } = this.products;
    const at = design * designWidth;
    this.curveSquares = dot(designs, at + 1, this.weights, 0, this.weights.length);
    if (!this.outcome.spread) return;
    this.curveFirst = dot(designs, at + this.firstRow, this.curve, 0, this.width);
    this.curveSecond = dot(designs, at + this.secondRow, this.curve, 0, this.width);
  }

  /** Sets `logPeak` and `shrinkage`. */
  applyScatter(design: number): void {
    const { designs, designWidth } = this.products;
    const { width, shrinkage } = this;
    const at = design * designWidth;
    this.logPeak = designs[at] * this.logDensityOfVisit;
    if (!this.outcome.spread) return;
    const { first, between, second } = this.spread;
    const firstSquares = designs[at + this.firstRow + width];
    const mixed = designs[at + this.secondRow + width];
    const secondSquares = designs[at + this.secondRow + width + 1];
    const area = first * second - between * between;
    const trace = first * firstSquares + 2 * between * mixed + second * secondSquares;
    const determinant = 1 + trace + area * Math.max(0, firstSquares * secondSquares - mixed * mixed);
    shrinkage.first = (first + area * secondSquares) / determinant;
    shrinkage.between = (between - area * mixed) / determinant;
    shrinkage.second = (second + area * firstSquares) / determinant;
    this.logPeak -= Math.log(determinant) / 2;
  }
}
