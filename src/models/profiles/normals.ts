import type { ParameterName } from '../../analysis/result';
import { cholesky, logDeterminant, multiplyLower, solveLower } from '../../math/linear-algebra';
import type { Random } from '../../math/random';
import { LOG_TWO_PI } from '../../math/special';
import { permuteBlocks, span } from '../labels';
import type { Domain } from '../model';
import { covarianceLaw, type CovarianceLaw } from './covariance';
import { Moments } from './moments';
import type { StagePrior } from './prior';
import type { Stage } from './stage';

/** A prior with hardly any degrees of freedom can give an empty cluster a matrix that is singular in floating point. */
const MOST_REDRAWS = 1000;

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
        df += moments.counts[k];
        this.addScatter(moments, k);
      }
      this.drawCovariance(df, random, this.covariance(state, group[0]));
      for (const k of group) {
        const { center, centerWeight } = prior.clusters[k];
        const weight = centerWeight + moments.counts[k];
        for (let j = 0; j < size; j++) vector[j] = random.normal() / Math.sqrt(weight);
        multiplyLower(root, size, vector);
        for (let j = 0, at = k * size; j < size; j++, at++) {
          const pull = centerWeight * (center[j] - moments.origins[at]);
          state[at] = moments.origins[at] + (moments.sums[at] + pull) / weight + vector[j];
        }
      }
    }
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.draw(state, new Moments(this.count, this.size), random);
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
  private addScatter({ counts, origins, sums, products }: Moments, cluster: number): void {
    const { size, scale, vector } = this;
    const members = counts[cluster];
    if (members === 0) return;
    const { center, centerWeight } = this.prior.clusters[cluster];
    const weight = (members * centerWeight) / (members + centerWeight);
    const own = cluster * size;
    for (let i = 0, at = (own * (size + 1)) / 2; i < size; i++) {
      vector[i] = origins[own + i] - center[i] + sums[own + i] / members;
      for (let j = 0; j <= i; j++) {
        const scatter = products[at++] - (sums[own + i] * sums[own + j]) / members;
        scale[j * size + i] = scale[i * size + j] += scatter + weight * vector[i] * vector[j];
      }
    }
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
