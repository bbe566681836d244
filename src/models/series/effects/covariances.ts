import type { ParameterName } from '../../../analysis/result';
import type { Prior } from '../../../analysis/schema';
import { cholesky, solveLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { InverseWishart } from '../../../math/wishart';
import { permuteBlocks, span } from '../../labels';
import type { Domain } from '../../model';
import { dot } from '../moments';
import { priorOfTerm, type Term } from '../terms';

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
export class EffectCovariances {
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

  private at(cluster: number): number {
    return this.offset + cluster * this.count ** 2;
  }

  of(state: Float64Array, cluster: number): Float64Array {
    return state.subarray(this.at(cluster), this.at(cluster + 1));
  }

  /** The conjugate draw. `products` is the sum of the outer products of the members' effects. */
  draw(state: Float64Array, cluster: number, members: number, products: Float64Array, random: Random): void {
    const { work } = this;
    for (let at = 0; at < work.length; at++) work[at] = this.scale[at] + products[at];
    this.wishart.draw(this.df + members, work, random, this.of(state, cluster));
  }

  /**
   * Where effects are small beside the errors, they and their covariance hold each other in place. This moves both:
   * effect `j` of every member becomes `row` · effects (Yu & Meng 2011). The row is proposed from its normal
   * likelihood, with the precision `information` and the linear term that `row` holds on entry. False if refused.
   */
  stretch(
    state: Float64Array,
    cluster: number,
    j: number,
    information: Float64Array,
    row: Float64Array,
    random: Random,
  ): boolean {
    const { count, work, wishart, df, scale } = this;
    if (!cholesky(information, count, information)) return false;
    solveLower(information, count, row);
    for (let i = 0; i < count; i++) row[i] += random.normal();
    solveUpper(information, count, row);
    row[j] += 1;

    const covariance = this.of(state, cluster);
    work.set(covariance);
    transform(work, count, j, row);
    const logRatio = wishart.logDensity(df, scale, work) - wishart.logDensity(df, scale, covariance);
    const isAccepted = random.uniform() < Math.exp(logRatio) * Math.abs(row[j]);
    if (isAccepted) covariance.set(work);
    return isAccepted;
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
    for (let k = 0; k < this.clusters; k++) this.wishart.draw(this.df, this.scale, random, this.of(state, k));
  }

  logPrior(state: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < this.clusters; k++)
      sum += this.wishart.logDensity(this.df, this.scale, this.of(state, k));
    return sum;
  }
}
