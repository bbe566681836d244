import { cholesky, dot, multiplyLower, setSymmetric, solveUpper } from '../../../../math/linear-algebra';
import { triangle } from '../../../../math/moments';
import type { Random } from '../../../../math/random';
import { InverseWishart } from '../../../../math/wishart';
import type { Setup } from '../../../../models/definition';
import { clusterAxis, namedAxis, type Field } from '../../../../models/field';
import type { Block, Randomness } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { sliceStep } from '../../../../samplers/slice';
import { priorOfTerm, type Term } from '../../terms';
import type { MemberMoments } from './member-moments';

const MOVES_AN_ENTRY = 2;
/** On the log of a scale. */
const SLICE = { width: 1.5, mostWidths: 32 };

/** covariance ← A · covariance · Aᵀ, where A is the identity with its row `j` replaced. */
function transform(covariance: Float64Array, size: number, j: number, row: Float64Array): void {
  let corner = 0;
  for (let i = 0; i < size; i++) corner += row[i] * dot(covariance, i * size, row, 0, size);
  for (let i = 0; i < size; i++)
    if (i !== j) setSymmetric(covariance, size, i, j, dot(covariance, i * size, row, 0, size));
  covariance[j * size + j] = corner;
}

/** Each cluster's covariance of the random effects, held for the centred terms and reported on the data's own scale. */
export class EffectCovariances implements Block {
  /** Clusters × terms × terms. */
  readonly field: Field;
  private readonly clusters: number;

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
  constructor({ analysis: { prior }, labelSets: [labels], layout }: Setup, terms: Term[]) {
    const count = terms.length;
    this.count = count;
    this.clusters = labels.clusters;
    const axis = namedAxis(terms.map(({ name }) => name));
    this.field = layout.add({
      name: 'covariance',
      axes: [clusterAxis(labels), axis, axis],
      domain: 'covariance',
      valuesOf: (state) => this.onOwnScale(state),
    });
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

  /**
   * Slice steps that each scale the covariance Σ along a random direction, given the members' error precisions. With
   * Σ = L Lᵀ and u uniform on the unit sphere, the direction is d = L u, and Σ becomes Σ + (s − 1) d dᵀ. Under the
   * inverse Wishart prior (df, S), 1 / s given the direction is a chi-square with df degrees of freedom over the
   * rate wᵀ S w, where w = L⁻ᵀ u. So log s has the log density −(df · log s + rate / s) / 2, plus the log likelihood.
   */
  update(
    state: Float64Array,
    cluster: number,
    members: MemberMoments,
    contrast: Float64Array,
    step: Randomness,
  ): void {
    const { random } = step;
    const tally = tallyOf(step, 'Covariance of the effects (slice)');
    const { count, df, work: root, direction, dual } = this;
    const covariance = this.field.of(state, cluster);
    cholesky(covariance, count, root);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) direction[i] = root[i * count + j];
      members.aim(direction, contrast);
      members.addVariance(1);
    }
    for (let move = 0; move < MOVES_AN_ENTRY * triangle(count); move++) {
      for (let j = 0; j < count; j++) dual[j] = random.normal();
      const length = Math.sqrt(dot(dual, 0, dual, 0, count));
      for (let j = 0; j < count; j++) dual[j] /= length;
      direction.set(dual);
      cholesky(covariance, count, root);
      multiplyLower(root, count, direction);
      solveUpper(root, count, dual);
      const rate = this.scaleAlong(dual);
      members.aim(direction, contrast);
      const logRatio = (log: number): number => {
        const scale = Math.exp(log);
        return members.logRatio(scale - 1) - (df * log + rate / scale - rate) / 2;
      };
      const amount = Math.expm1(sliceStep(logRatio, SLICE, random, tally));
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
    cholesky(this.field.of(state, cluster), count, root);
    let squares = 0;
    for (let j = 0; j < count; j++) {
      dual.fill(0)[j] = 1;
      solveUpper(root, count, dual);
      squares += this.scaleAlong(dual);
    }
    return { count: count * this.df, squares };
  }

  multiply(state: Float64Array, cluster: number, factor: number): void {
    const covariance = this.field.of(state, cluster);
    for (let at = 0; at < covariance.length; at++) covariance[at] *= factor;
  }

  start(state: Float64Array): void {
    for (let k = 0; k < this.clusters; k++) state.set(this.scale, this.field.at(k));
  }

  private onOwnScale(state: Float64Array): Float64Array {
    const { count, intercept } = this;
    const matrices = this.field.of(state).slice();
    for (let k = 0; intercept >= 0 && k < this.clusters; k++)
      transform(matrices.subarray(k * count ** 2), count, intercept, this.uncentring);
    return matrices;
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.clusters; k++) this.drawClusterPrior(state, k, random);
  }

  drawClusterPrior(state: Float64Array, cluster: number, random: Random): void {
    this.wishart.draw(this.df, this.scale, random, this.field.of(state, cluster));
  }

  logPrior(state: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < this.clusters; k++)
      sum += this.wishart.logDensity(this.df, this.scale, this.field.of(state, k));
    return sum;
  }
}
