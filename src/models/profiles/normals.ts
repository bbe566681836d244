import type { ParameterName } from '../../analysis/result';
import type { Moments } from '../../kernels/gaussian';
import { cholesky, logDeterminant, multiplyLower, solveLower } from '../../math/linear-algebra';
import type { Random } from '../../math/random';
import { LOG_TWO_PI } from '../../math/special';
import { permuteBlocks, span } from '../labels';
import type { Domain } from '../model';
import { covarianceLaw, type CovarianceLaw } from './covariance';

import type { StagePrior } from './prior';
import type { Stage } from './stage';

/** A prior with hardly any degrees of freedom can give an empty cluster a matrix that is singular in floating point. */
const MOST_REDRAWS = 1000;
const VAST = 1e150;

/** Where a reported parameter lies in the state, and the variables that it is about. No cluster: it is shared. */
interface Entry {
  at: number;
  cluster?: number;
  variables: number[];
}

/** The means and covariances of a stage's clusters. The state holds all means, then each covariance matrix. */
export class Normals {
  readonly count: number;
  readonly size: number;
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly entries: Entry[];
  readonly parameters: ParameterName[];
  /** For each covariance matrix, the clusters that have it. */
  private readonly groups: number[][];
  private readonly law: CovarianceLaw;
  private readonly scale: Float64Array;
  private readonly root: Float64Array;
  private readonly vector: Float64Array;

  constructor(
    { variables, wave }: Stage,
    private readonly prior: StagePrior,
  ) {
    const count = (this.count = prior.clusters.length);
    const size = (this.size = variables.length);
    this.groups = prior.shared ? [span(0, count)] : span(0, count).map((k) => [k]);
    this.law = covarianceLaw(size, prior.diagonal);
    this.stateSize = count * size + this.groups.length * size ** 2;
    this.domains = [
      { kind: 'real', at: span(0, count * size) },
      ...this.groups.map(([k]) => this.law.domain(this.covarianceOffset(k))),
    ];
    this.entries = [
      ...span(0, count * size).map((at) => ({ at, cluster: Math.floor(at / size), variables: [at % size] })),
      ...this.groups.flatMap(([k]) =>
        this.law.cells.map(([i, j]) => ({
          at: this.covarianceOffset(k) + i * size + j,
          cluster: prior.shared ? undefined : k,
          variables: [i, j],
        })),
      ),
    ];
    this.parameters = this.entries.map((entry) => ({
      name: entry.variables.length === 1 ? 'mean' : 'covariance',
      ...(wave !== undefined && { wave }),
      ...(entry.cluster !== undefined && { cluster: entry.cluster + 1 }),
      at: entry.variables.map((j) => variables[j]),
    }));
    this.scale = new Float64Array(size ** 2);
    this.root = new Float64Array(size ** 2);
    this.vector = new Float64Array(size);
  }

  mean(state: Float64Array, cluster: number): Float64Array {
    return state.subarray(cluster * this.size, (cluster + 1) * this.size);
  }

  covariance(state: Float64Array, cluster: number): Float64Array {
    const offset = this.covarianceOffset(cluster);
    return state.subarray(offset, offset + this.size ** 2);
  }

  /** Writes the lower Cholesky factor of a cluster's covariance. One that rounding has made singular gives no density anywhere. */
  factor(state: Float64Array, cluster: number, into: Float64Array): void {
    const { size } = this;
    if (cholesky(this.covariance(state, cluster), size, into)) return;
    for (let at = 0; at < size ** 2; at++) into[at] = at % (size + 1) === 0 ? VAST : 0;
  }

  report(state: Float64Array, into: Float64Array): void {
    for (let p = 0; p < this.entries.length; p++) into[p] = state[this.entries[p].at];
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
      this.drawCovariance(df, random, this.covariance(state, group[0]));
      for (const k of group) {
        const { center, centerWeight } = prior.clusters[k];
        const weight = centerWeight + moments.sizes[k];
        for (let j = 0; j < size; j++) vector[j] = random.normal() / Math.sqrt(weight);
        multiplyLower(root, size, vector);
        for (let j = 0, at = k * size; j < size; j++, at++)
          state[at] = center[j] + (moments.sizes[k] / weight) * (moments.means[at] - center[j]) + vector[j];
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
      const covariance = this.covariance(state, group[0]);
      if (!cholesky(covariance, size, root)) return -Infinity;
      sum += this.law.logDensity(prior.clusters[group[0]].df, prior.clusters[group[0]].scale, covariance);
      for (const k of group) {
        const { center, centerWeight } = prior.clusters[k];
        for (let j = 0; j < size; j++) vector[j] = state[k * size + j] - center[j];
        solveLower(root, size, vector);
        sum -= (size * (LOG_TWO_PI - Math.log(centerWeight)) + logDeterminant(root, size)) / 2;
        for (let j = 0; j < size; j++) sum -= (centerWeight * vector[j] ** 2) / 2;
      }
    }
    return sum;
  }

  permute(state: Float64Array, order: ArrayLike<number>): void {
    const { count, size } = this;
    permuteBlocks(state, 0, size, order, count);
    if (!this.prior.shared) permuteBlocks(state, count * size, size ** 2, order, count);
  }

  private covarianceOffset(cluster: number): number {
    return this.count * this.size + (this.prior.shared ? 0 : cluster * this.size ** 2);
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
      this.law.draw(df, this.scale, random, into);
      if (cholesky(into, this.size, this.root) && logDeterminant(this.root, this.size) < Infinity) return;
    }
    throw new RangeError('Every draw of a covariance matrix was singular. Raise "prior.df".');
  }
}
