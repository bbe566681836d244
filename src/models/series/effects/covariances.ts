import type { ParameterName } from '../../../analysis/result';
import type { Prior } from '../../../analysis/schema';
import { cholesky, multiplyLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { InverseWishart } from '../../../math/wishart';
import { permuteBlocks, span } from '../../labels';
import type { Domain } from '../../model';
import { sliceStep } from '../../../math/slice-sampler';
import type { MemberMoments } from './member-moments';
import { dot, triangle } from '../moments';
import type { Part } from '../series-model';
import { priorOfTerm, type Term } from '../terms';

const MOVES_AN_ENTRY = 2;
/** On the log of a scale. */
const SLICE_WIDTH = 1.5;

/** covariance ← A · covariance · Aᵀ, where A is the identity with its row `j` replaced. */
function transform(covariance: Float64Array, size: number, j: number, row: Float64Array): void {
  let corner = 0;
  for (let i = 0; i < size; i++) corner += row[i] * dot(covariance, i * size, row, 0, size);
  for (let i = 0; i < size; i++)
    if (i !== j)
      covariance[i * size + j] = covariance[j * size + i] = dot(covariance, i * size, row, 0, size);
  covariance[j * size + j] = corner;
}

/** Each cluster's covariance of the random effects, held for the centred terms and reported on the data's own scale. */
export class EffectCovariances implements Part {
  readonly size: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];

  private readonly count: number;
  private readonly df: number;
  private readonly scale: Float64Array;
  private readonly wishart: InverseWishart;
  private readonly intercept: number;
  /** The intercept on the data's own scale, from the coefficients of the centred terms. */
  private readonly uncentring: Float64Array;
  private readonly work: Float64Array;
  private readonly direction: Float64Array;
  /** The covariance's inverse times the direction. */
  private readonly dual: Float64Array;

  /** `terms` are those with random effects. */
  constructor(
    terms: Term[],
    prior: Prior,
    private readonly clusters: number,
    private readonly offset: number,
  ) {
    const count = (this.count = terms.length);
    this.size = clusters * count * count;
    this.domains = span(0, clusters).map((k) => ({ kind: 'covariance', offset: this.at(k), size: count }));
    this.parameters = span(1, clusters).flatMap((cluster) =>
      terms.flatMap((first, i) =>
        terms.slice(i).map((second) => ({ name: 'covariance', cluster, at: [first.name, second.name] })),
      ),
    );
    this.wishart = new InverseWishart(count);
    this.work = new Float64Array(count * count);
    this.direction = new Float64Array(count);
    this.dual = new Float64Array(count);
    this.intercept = terms.findIndex(({ kind }) => kind === 'intercept');
    this.uncentring = Float64Array.from(terms, ({ shift }, j) => (j === this.intercept ? 1 : -shift));

    const { df, scale } = prior;
    this.df = df!;
    this.scale = Array.isArray(scale) ? Float64Array.from(scale.flat()) : new Float64Array(count * count);
    if (!Array.isArray(scale))
      terms.forEach(({ name }, j) => {
        this.scale[j * count + j] = scale ?? priorOfTerm(name, prior).spread! ** 2;
      });
    const centring = this.uncentring.map((weight, j) => (j === this.intercept ? 1 : -weight));
    if (scale !== undefined && this.intercept >= 0) transform(this.scale, count, this.intercept, centring);
  }

  at(cluster: number): number {
    return this.offset + cluster * this.count ** 2;
  }

  private of(state: Float64Array, cluster: number): Float64Array {
    return state.subarray(this.at(cluster), this.at(cluster + 1));
  }

  /**
   * Slice steps that each scale the covariance along a random direction, given the members' error precisions. The
   * direction is a draw from the effects' own law, brought to length 1 in its metric. Given it, the prior makes one
   * over the scale a chi-square with `df` degrees of freedom, divided by `pull`.
   */
  update(
    state: Float64Array,
    cluster: number,
    members: MemberMoments,
    contrast: Float64Array,
    random: Random,
  ): void {
    const { count, df, work: root, direction, dual } = this;
    const covariance = this.of(state, cluster);
    cholesky(covariance, count, root);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) direction[i] = root[i * count + j];
      members.aim(direction, contrast);
      members.addVariance(1);
    }
    for (let move = 0; move < MOVES_AN_ENTRY * triangle(count); move++) {
      for (let j = 0; j < count; j++) dual[j] = random.normal();
      const length = Math.sqrt(dot(dual, 0, dual, 0, count));
      for (let j = 0; j < count; j++) direction[j] = dual[j] /= length;
      cholesky(covariance, count, root);
      multiplyLower(root, count, direction);
      solveUpper(root, count, dual);
      const pull = this.scaleAlong(dual);
      members.aim(direction, contrast);
      const logRatio = (log: number): number => {
        const scale = Math.exp(log);
        return members.logRatio(scale - 1) - (df * log + pull / scale - pull) / 2;
      };
      const amount = Math.expm1(sliceStep(logRatio, SLICE_WIDTH, random));
      members.addVariance(amount);
      for (let i = 0; i < count; i++)
        for (let j = 0; j < count; j++) covariance[i * count + j] += amount * (direction[i] * direction[j]);
    }
  }

  private scaleAlong(vector: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++)
      sum += vector[i] * dot(this.scale, i * this.count, vector, 0, this.count);
    return sum;
  }

  /** What the prior says of a common factor of the covariance: as much as `count` residuals with these squares. */
  priorOnScale(state: Float64Array, cluster: number): { count: number; squares: number } {
    const { count, work: root, dual } = this;
    cholesky(this.of(state, cluster), count, root);
    let squares = 0;
    for (let j = 0; j < count; j++) {
      dual.fill(0)[j] = 1;
      solveUpper(root, count, dual);
      squares += this.scaleAlong(dual);
    }
    return { count: count * this.df, squares };
  }

  multiply(state: Float64Array, cluster: number, factor: number): void {
    for (let at = this.at(cluster); at < this.at(cluster + 1); at++) state[at] *= factor;
  }

  start(state: Float64Array): void {
    for (let k = 0; k < this.clusters; k++) state.set(this.scale, this.at(k));
  }

  report(state: Float64Array, into: Float64Array, at: number): void {
    const { work, count } = this;
    for (let k = 0; k < this.clusters; k++) {
      work.set(this.of(state, k));
      if (this.intercept >= 0) transform(work, count, this.intercept, this.uncentring);
      for (let i = 0; i < count; i++) for (let j = i; j < count; j++) into[at++] = work[i * count + j];
    }
  }

  permute(state: Float64Array, order: ArrayLike<number>): void {
    permuteBlocks(state, this.offset, this.count ** 2, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.clusters; k++) this.drawClusterPrior(state, k, random);
  }

  drawClusterPrior(state: Float64Array, cluster: number, random: Random): void {
    this.wishart.draw(this.df, this.scale, random, this.of(state, cluster));
  }

  logPrior(state: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < this.clusters; k++)
      sum += this.wishart.logDensity(this.df, this.scale, this.of(state, k));
    return sum;
  }
}
