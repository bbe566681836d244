import { allocate, roundUp, type Workspace } from './workspace';

/** Regressions of many units, each given by its cross-products. */
export interface Regressions {
  /** Each unit's rows, and the part of its log density that no parameter changes. */
  counts: Int32Array;
  constants: Float64Array;
  /** Units × stride. */
  moments: Float64Array;
  stride: number;
  /** Null for normal errors. */
  df: number | null;
}

const layoutOf = (slots: number, stride: number, clusters: number) =>
  ({
    pairs: [Float64Array, slots * (stride + 2)],
    terms: [Float64Array, clusters * (stride + 1)],
    scores: [Float64Array, slots * clusters],
  }) as const;

/** The units' normal or Student-t log densities under each cluster, in double precision. Build it with `simdOr`. */
export class ResidualKernel {
  private readonly space: Workspace<ReturnType<typeof layoutOf>>;
  private readonly scores: Float64Array;

  constructor(
    private readonly regressions: Regressions,
    private readonly clusters: number,
  ) {
    const { counts, constants, moments, stride } = regressions;
    this.space = allocate(layoutOf(roundUp(counts.length, 2), stride, clusters));
    const { pairs, scores } = this.space;
    this.scores = scores.subarray(0, counts.length * clusters);
    counts.forEach((count, unit) => {
      const at = (unit & ~1) * (stride + 2) + (unit & 1);
      pairs[at] = count;
      pairs[at + 2] = constants[unit];
      for (let m = 0; m < stride; m++) pairs[at + 4 + 2 * m] = moments[unit * stride + m];
    });
  }

  /** `weights` is clusters × stride, and makes a unit's moments its residual sum of squares. */
  logDensities(weights: Float64Array, varianceOf: (cluster: number) => number, into: Float64Array): void {
    const { kernels, pairs, terms, scores } = this.space;
    const { counts, stride, df } = this.regressions;
    for (let k = 0, at = 0; k < this.clusters; k++) {
      const variance = varianceOf(k);
      terms[at++] = Math.log(variance);
      for (let m = 0; m < stride; m++) terms[at++] = weights[k * stride + m] / variance;
    }
    kernels.scoreResiduals(
      pairs.byteOffset,
      Math.ceil(counts.length / 2),
      stride,
      terms.byteOffset,
      this.clusters,
      df ?? 0,
      scores.byteOffset,
    );
    into.set(this.scores);
  }
}
