import { range } from 'd3-array';
import { cholesky, logDeterminant, multiplyLower, solveLower } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { LOG_TWO_PI } from '../../../math/special';
import { clusterAxis, COMMON, namedAxis, type Field } from '../../../models/field';
import { exchangeableLabels } from '../../../models/labels';
import type { Block } from '../../../models/model';
import type { StateLayout } from '../../../models/state-layout';
import type { Moments } from '../../../simd/gaussian';
import type { Stage } from '../stage';
import { covariancePrior, type CovariancePrior } from './covariance';
import type { StagePrior } from './prior';

/** A prior with hardly any degrees of freedom can give an empty cluster a matrix that is singular in floating point. */
const MOST_REDRAWS = 1000;
const VAST = 1e150;

/** The means and covariances of a stage's clusters.  */
export class Normals implements Block {
  readonly count: number;
  readonly size: number;
  /** Clusters × variables. */
  readonly means: Field;
  /** Clusters × variables × variables. Where the clusters share one, any index gives it. */
  readonly covariances: Field;
  /** For each covariance matrix, the clusters that have it. */
  private readonly groups: number[][];
  private readonly covariancePrior: CovariancePrior;
  private readonly scale: Float64Array;
  private readonly root: Float64Array;
  private readonly vector: Float64Array;

  /** `set` is the label set that names its clusters. */
  constructor(
    layout: StateLayout,
    { variables, wave }: Stage,
    private readonly prior: StagePrior,
    private readonly set: number,
  ) {
    const count = prior.clusters.length;
    const size = variables.length;
    this.count = count;
    this.size = size;
    this.groups = prior.shared ? [range(count)] : range(count).map((k) => [k]);
    this.covariancePrior = covariancePrior(size, prior.diagonal);
    const clusters = clusterAxis(exchangeableLabels(count), set);
    const axis = namedAxis(variables);
    const keys = wave === undefined ? {} : { wave };
    this.means = layout.add({ name: 'mean', keys, axes: [clusters, axis], domain: 'real' });
    this.covariances = layout.add({
      name: 'covariance',
      keys,
      axes: [prior.shared ? COMMON : clusters, axis, axis],
      ...this.covariancePrior.field,
    });
    this.scale = new Float64Array(size ** 2);
    this.root = new Float64Array(size ** 2);
    this.vector = new Float64Array(size);
  }

  /** A view of its means and covariances, which is a whole state for a stage on its own. */
  of(state: Float64Array): Float64Array {
    return state.subarray(this.means.offset, this.covariances.offset + this.covariances.size);
  }

  /** Writes the lower Cholesky factor of a cluster's covariance. One that rounding has made singular gives no density anywhere. */
  factor(state: Float64Array, cluster: number, into: Float64Array): void {
    const { size } = this;
    if (cholesky(this.covariances.of(state, cluster), size, into)) return;
    for (let at = 0; at < size ** 2; at++) into[at] = at % (size + 1) === 0 ? VAST : 0;
  }

  /** Draws each covariance with its means integrated out, then the means (Franzén 2008, paper I, §2.2). */
  draw(state: Float64Array, moments: Moments, random: Random): void {
    const { prior, size, scale, root, vector } = this;
    for (const group of this.groups) {
      let { df } = prior.clusters[group[0]];
      scale.set(prior.clusters[group[0]].scale);
      for (const k of group) {
        df += moments.sizes[k];
        this.addScatter(moments, k);
      }
      this.drawCovariance(df, random, this.covariances.of(state, group[0]));
      for (const k of group) {
        const { center, centerWeight } = prior.clusters[k];
        const weight = centerWeight + moments.sizes[k];
        for (let j = 0; j < size; j++) vector[j] = random.normal() / Math.sqrt(weight);
        multiplyLower(root, size, vector);
        for (let j = 0, at = k * size; j < size; j++, at++)
          state[this.means.offset + at] =
            center[j] + (moments.sizes[k] / weight) * (moments.means[at] - center[j]) + vector[j];
      }
    }
  }

  drawPrior(state: Float64Array, random: Random): void {
    const { count, size } = this;
    const [sizes, means, scatters] = [1, size, size ** 2].map((each) => new Float64Array(count * each));
    this.draw(state, { sizes, means, scatters }, random);
  }

  logPrior(state: Float64Array): number {
    const { prior, size, root, vector } = this;
    let sum = 0;
    for (const group of this.groups) {
      const covariance = this.covariances.of(state, group[0]);
      if (!cholesky(covariance, size, root)) return -Infinity;
      sum += this.covariancePrior.logDensity(
        prior.clusters[group[0]].df,
        prior.clusters[group[0]].scale,
        covariance,
      );
      for (const k of group) {
        const { center, centerWeight } = prior.clusters[k];
        for (let j = 0; j < size; j++) vector[j] = state[this.means.at(k, j)] - center[j];
        solveLower(root, size, vector);
        sum -= (size * (LOG_TWO_PI - Math.log(centerWeight)) + logDeterminant(root, size)) / 2;
        for (let j = 0; j < size; j++) sum -= (centerWeight * vector[j] ** 2) / 2;
      }
    }
    return sum;
  }

  permute(state: Float64Array, order: ArrayLike<number>): void {
    for (const field of [this.means, this.covariances]) field.permute(state, this.set, order);
  }

  /** Adds to `scale` the members' scatter about their own mean, and that mean's distance from the prior's centre. */
  private addScatter({ sizes, means, scatters }: Moments, cluster: number): void {
    const { size, scale, vector } = this;
    const { center, centerWeight } = this.prior.clusters[cluster];
    const weight = (sizes[cluster] * centerWeight) / (sizes[cluster] + centerWeight);
    for (let j = 0; j < size; j++) vector[j] = means[cluster * size + j] - center[j];
    for (let i = 0, at = 0; i < size; i++)
      for (let j = 0; j < size; j++, at++)
        scale[at] += scatters[cluster * size ** 2 + at] + weight * vector[i] * vector[j];
  }

  /** Leaves the Cholesky factor in `root`. */
  private drawCovariance(df: number, random: Random, into: Float64Array): void {
    for (let attempt = 0; attempt < MOST_REDRAWS; attempt++) {
      this.covariancePrior.draw(df, this.scale, random, into);
      if (cholesky(into, this.size, this.root) && logDeterminant(this.root, this.size) < Infinity) return;
    }
    throw new RangeError('Every draw of a covariance matrix was singular. Raise "prior.df".');
  }
}
