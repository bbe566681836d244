import type { Points } from '../math/k-means';
import { logDeterminant, solveLower } from '../math/linear-algebra';
import { LOG_TWO_PI } from '../math/special';
import { allocate, simdOr, roundUp, type Workspace } from './workspace';

export interface Moments {
  sizes: Float64Array;
  /** Clusters × dimension; 0 for an empty cluster. */
  means: Float64Array;
  /** Clusters × dimension × dimension: sums of products about those means. */
  scatters: Float64Array;
}

/** Complete points under several normal distributions, in double precision. */
export interface GaussianPoints {
  /**
   * `means` is clusters × dimension, and `factors` the lower Cholesky factors of their covariances. Writes
   * `into[row * stride + cluster]`, where a point's row is its index unless `rowOfPoint` is given.
   */
  logDensities(
    means: Float64Array,
    factors: Float64Array,
    into: Float64Array,
    stride: number,
    rowOfPoint?: Int32Array,
  ): void;
  /** Skips points whose label is no cluster. `values` stand in for the points' own, as after imputation. */
  moments(clusterOf: Uint8Array, values?: Float64Array): Moments;
}

function emptyMoments(clusters: number, dimension: number): Moments {
  return {
    sizes: new Float64Array(clusters),
    means: new Float64Array(clusters * dimension),
    scatters: new Float64Array(clusters * dimension * dimension),
  };
}

const logConstant = (factor: Float64Array, dimension: number): number =>
  -(dimension * LOG_TWO_PI + logDeterminant(factor, dimension)) / 2;

class PlainPoints implements GaussianPoints {
  constructor(
    private readonly points: Points,
    private readonly clusters: number,
  ) {}

  logDensities(
    ...[means, factors, into, stride, rowOfPoint]: Parameters<GaussianPoints['logDensities']>
  ): void {
    const { count, dimension, values } = this.points;
    const centred = new Float64Array(dimension);
    for (let k = 0; k < this.clusters; k++) {
      const factor = factors.subarray(k * dimension ** 2);
      const constant = logConstant(factor, dimension);
      for (let point = 0; point < count; point++) {
        for (let j = 0; j < dimension; j++)
          centred[j] = values[point * dimension + j] - means[k * dimension + j];
        solveLower(factor, dimension, centred);
        let squares = 0;
        for (let j = 0; j < dimension; j++) squares += centred[j] * centred[j];
        into[(rowOfPoint ? rowOfPoint[point] : point) * stride + k] = constant - squares / 2;
      }
    }
  }

  moments(clusterOf: Uint8Array, values = this.points.values): Moments {
    const { count, dimension } = this.points;
    const { sizes, means, scatters } = emptyMoments(this.clusters, dimension);
    // Welford's running sums, which lose nothing where a cluster is tight and far from 0.
    const centred = new Float64Array(dimension);
    for (let point = 0; point < count; point++) {
      const k = clusterOf[point];
      if (k >= this.clusters) continue;
      const share = 1 / ++sizes[k];
      for (let i = 0, row = k * dimension; i < dimension; i++, row++)
        means[row] += share * (centred[i] = values[point * dimension + i] - means[row]);
      for (let i = 0, at = k * dimension ** 2; i < dimension; i++)
        for (let j = 0; j < dimension; j++) scatters[at++] += (1 - share) * (centred[i] * centred[j]);
    }
    return { sizes, means, scatters };
  }
}

const layoutOf = ({ count, dimension }: Points, clusters: number, width: number) =>
  ({
    blocks: [Float64Array, roundUp(count, 8) * dimension],
    terms: [Float64Array, clusters * (1 + (dimension * (dimension + 3)) / 2)],
    scores: [Float64Array, roundUp(count, 8) * clusters],
    values: [Float64Array, count * dimension],
    clusterOf: [Uint8Array, count],
    sizes: [Float64Array, clusters],
    means: [Float64Array, clusters * width],
    scatters: [Float64Array, clusters * width * width],
    centred: [Float64Array, width],
  }) as const;

class KernelPoints implements GaussianPoints {
  private readonly space: Workspace<ReturnType<typeof layoutOf>>;
  /** The blocks are measured from the first point, so that a far origin costs no precision. */
  private readonly origin: Float64Array;
  private readonly vector: Float64Array;
  private holdsOwnValues = false;

  constructor(
    private readonly points: Points,
    private readonly clusters: number,
  ) {
    const { count, dimension, values } = points;
    this.space = allocate(layoutOf(points, clusters, roundUp(dimension, 2)));
    const { blocks } = this.space;
    this.origin = new Float64Array(dimension).map((_, j) => values[j] ?? 0);
    this.vector = new Float64Array(dimension);
    for (let point = 0; point < count; point++)
      for (let j = 0; j < dimension; j++)
        blocks[(point & ~7) * dimension + 8 * j + (point & 7)] =
          values[point * dimension + j] - this.origin[j];
  }

  logDensities(
    ...[means, factors, into, stride, rowOfPoint]: Parameters<GaussianPoints['logDensities']>
  ): void {
    const { kernels, blocks, terms, scores } = this.space;
    const { count, dimension } = this.points;
    const { clusters } = this;
    for (let k = 0; k < clusters; k++) this.writeTerms(k, means, factors.subarray(k * dimension ** 2));
    const blockCount = Math.ceil(count / 8);
    kernels.scorePoints(
      blocks.byteOffset,
      blockCount,
      dimension,
      terms.byteOffset,
      clusters,
      scores.byteOffset,
    );
    if (!rowOfPoint && stride === clusters) return into.set(scores.subarray(0, count * clusters));
    for (let point = 0, at = 0; point < count; point++) {
      const first = (rowOfPoint ? rowOfPoint[point] : point) * stride;
      for (let k = 0; k < clusters; k++) into[first + k] = scores[at++];
    }
  }

  moments(allocation: Uint8Array, given?: Float64Array): Moments {
    const { kernels, values, clusterOf, sizes, means, scatters, centred } = this.space;
    const { count, dimension } = this.points;
    const { clusters } = this;
    const width = centred.length;
    if (given || !this.holdsOwnValues) values.set((given ?? this.points.values).subarray(0, values.length));
    this.holdsOwnValues = !given;
    clusterOf.set(allocation.subarray(0, count));
    const shape = [values.byteOffset, count, dimension, clusterOf.byteOffset, clusters, width] as const;
    kernels.sumPoints(...shape, sizes.fill(0).byteOffset, means.fill(0).byteOffset);
    for (let at = 0; at < means.length; at++) means[at] /= sizes[Math.floor(at / width)] || 1;
    kernels.scatterPoints(...shape, means.byteOffset, scatters.fill(0).byteOffset, centred.byteOffset);

    const moments = emptyMoments(clusters, dimension);
    moments.sizes.set(sizes);
    for (let k = 0, at = 0; k < clusters; k++)
      for (let i = 0; i < dimension; i++) {
        moments.means[k * dimension + i] = means[k * width + i];
        for (let j = 0; j < dimension; j++)
          moments.scatters[at++] = scatters[(k * width + Math.max(i, j)) * width + Math.min(i, j)];
      }
    return moments;
  }

  /** The inverse of the factor, over √2, with the whitened mean before each row. */
  private writeTerms(k: number, means: Float64Array, factor: Float64Array): void {
    const { vector, origin } = this;
    const { dimension } = this.points;
    const { terms } = this.space;
    const first = (k * terms.length) / this.clusters;
    terms[first] = logConstant(factor, dimension);
    for (let j = -1; j < dimension; j++) {
      if (j < 0) for (let i = 0; i < dimension; i++) vector[i] = origin[i] - means[k * dimension + i];
      else vector.fill(0)[j] = 1;
      solveLower(factor, dimension, vector);
      for (let i = Math.max(0, j); i < dimension; i++)
        terms[first + 1 + (i * (i + 3)) / 2 + j + 1] = Math.SQRT1_2 * vector[i];
    }
  }
}

export function gaussianPoints(points: Points, clusters: number): GaussianPoints {
  return simdOr(
    () => new KernelPoints(points, clusters),
    () => new PlainPoints(points, clusters),
  );
}
