import { triangle } from '../math/moments';
import { allocate, type Workspace } from './workspace';

/**
 * A normal outcome as cross-products, so that no sweep touches a visit. Units with the same times and columns share a
 * design. The terms are those of the curves, and then two of a unit's own.
 */
export interface Products {
  /** For each design: its number of visits, then the triangle of the terms' products. */
  designs: Float64Array;
  designWidth: number;
  designCount: number;
  designOf: Int32Array;
  /** For each unit: its values' products with each term, then with themselves. */
  values: Float64Array;
  valueWidth: number;
  /** What the logarithm adds to each unit's log density, where the outcome is log-normal. */
  logJacobians: Float64Array;
}

/** One cluster's parameters. */
export interface CurveTerms {
  logDensityOfVisit: number;
  variance: number;
  /** The covariance of the own terms, in error variances. */
  spread: { first: number; between: number; second: number };
  curve: Float64Array;
  /** Their dot product with a design's products is the curve's sum of squares. */
  weights: Float64Array;
}

const layoutOf = ({ designs, designCount, designOf, values }: Products, width: number, clusters: number) =>
  ({
    designs: [Float64Array, designs.length],
    values: [Float64Array, values.length],
    designOf: [Int32Array, designOf.length],
    logJacobians: [Float64Array, designOf.length],
    terms: [Float64Array, 2 * (5 + width + triangle(width))],
    table: [Float64Array, 12 * designCount],
    scores: [Float64Array, designOf.length * clusters],
  }) as const;

/** The units' log densities under two clusters at a time, with their own terms integrated out. Build it with `simdOr`. */
export class CurveKernel {
  /** In the kernel's memory, to be used in place of those given. */
  readonly products: Products;
  private readonly space: Workspace<ReturnType<typeof layoutOf>>;
  private readonly width: number;

  constructor(
    given: Products,
    private readonly clusters: number,
    private readonly hasOwn: boolean,
  ) {
    this.width = given.valueWidth - 3;
    this.space = allocate(layoutOf(given, this.width, clusters));
    const { designs, values, designOf, logJacobians } = this.space;
    for (const key of ['designs', 'values', 'designOf', 'logJacobians'] as const)
      this.space[key].set(given[key]);
    this.products = { ...given, designs, values, designOf, logJacobians };
  }

  /** Units × clusters, valid until the next call. */
  logDensities(termsOf: (cluster: number) => CurveTerms): Float64Array {
    const { kernels, designs, values, designOf, logJacobians, terms, table, scores } = this.space;
    const { clusters, width } = this;
    for (let k = 0; k < clusters; k += 2) {
      const lanes = Math.min(2, clusters - k);
      for (let lane = 0; lane < lanes; lane++) this.write(termsOf(k + lane), lane);
      kernels.scoreCurves(
        designs.byteOffset,
        this.products.designCount,
        values.byteOffset,
        designOf.byteOffset,
        logJacobians.byteOffset,
        designOf.length,
        width,
        this.hasOwn,
        terms.byteOffset,
        table.byteOffset,
        lanes,
        scores.byteOffset + 8 * k,
        8 * clusters,
      );
    }
    return scores;
  }

  private write({ logDensityOfVisit, variance, spread, curve, weights }: CurveTerms, lane: number): void {
    const { terms } = this.space;
    terms[lane] = logDensityOfVisit;
    terms[lane + 2] = 0.5 / variance;
    terms[lane + 4] = spread.first;
    terms[lane + 6] = spread.between;
    terms[lane + 8] = spread.second;
    for (let j = 0; j < curve.length; j++) terms[lane + 10 + 2 * j] = curve[j];
    for (let m = 0; m < weights.length; m++) terms[lane + 10 + 2 * (curve.length + m)] = weights[m];
  }
}
