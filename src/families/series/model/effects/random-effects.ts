import { range } from 'd3-array';
import type { SeriesPanel } from '../../../../data/panel';
import { cholesky, invertFromCholesky, solveLower, solveUpper } from '../../../../math/linear-algebra';
import { triangle } from '../../../../math/moments';
import type { Random } from '../../../../math/random';
import type { Setup } from '../../../../models/definition';
import type { Allocation, Randomness } from '../../../../models/model';
import { SeriesModel } from '../series-model';
import { EffectCovariances } from './covariances';
import { MarginalUnits, type ClusterTerms } from './marginal-units';
import { MemberMoments } from './member-moments';

/**
 * Random coefficients within clusters (Frühwirth-Schnatter & Kaufmann 2004, eq. 34 and 35). Where effects are small
 * beside the errors, they and their covariance would hold each other in place, so every move integrates them out.
 */
export class RandomEffects extends SeriesModel {
  private readonly covariances: EffectCovariances;
  private readonly marginal: MarginalUnits;
  private readonly members: MemberMoments;
  private readonly byCluster: ClusterTerms[];
  private readonly root: Float64Array;
  private readonly precision: Float64Array;
  private readonly effects: Float64Array;

  constructor(setup: Setup<SeriesPanel>) {
    super(setup);
    const { design, clusters } = this;
    const { own } = this.coefficients;
    this.covariances = new EffectCovariances(setup, design.terms.slice(0, own));
    this.blocks.push(this.covariances);
    this.marginal = new MarginalUnits(design, own, this.errors.df);
    this.members = new MemberMoments(design, own);
    this.byCluster = range(clusters).map((k) => ({
      contrast: this.contrasts.subarray(k * design.width, (k + 1) * design.width),
      covariance: new Float64Array(own * own),
      variance: NaN,
      logVariance: NaN,
    }));
    this.root = new Float64Array(own * own);
    this.precision = new Float64Array(own * own);
    this.effects = new Float64Array(own);
  }

  private readClusters(state: Float64Array): void {
    this.coefficients.contrasts(state, this.contrasts);
    for (let k = 0; k < this.clusters; k++) {
      const terms = this.byCluster[k];
      for (let i = 0, at = this.covariances.field.at(k); i < terms.covariance.length; i++)
        terms.covariance[i] = state[at + i];
      terms.variance = this.errors.of(state, k);
      terms.logVariance = Math.log(terms.variance);
    }
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.readClusters(state);
    for (let unit = 0, at = 0; unit < this.panel.units; unit++)
      for (let k = 0; k < this.clusters; k++) into[at++] = this.marginal.logDensity(unit, this.byCluster[k]);
  }

  update(state: Float64Array, { clusterOf }: Allocation, step: Randomness): void {
    const { random } = step;
    const { byCluster, errors, members, coefficients, covariances } = this;
    this.readClusters(state);
    for (let unit = 0; unit < clusterOf.length; unit++)
      errors.precisions[unit] = this.marginal.drawPrecision(unit, byCluster[clusterOf[unit]], random);
    for (let k = 0; k < this.clusters; k++) {
      const count = members.load(k, clusterOf, errors.precisions);
      if (count > 0) covariances.update(state, k, members, byCluster[k].contrast, step);
      else covariances.drawClusterPrior(state, k, random);
      members.total(coefficients.moments, k * this.design.stride);
    }
    coefficients.condition();
    coefficients.draw(random, state);
    this.rescale(state, clusterOf, step);
  }

  /** An error variance has a conjugate draw if the covariances of its clusters are scaled along with it. */
  private rescale(state: Float64Array, clusterOf: Uint8Array, step: Randomness): void {
    const { errors, coefficients, covariances } = this;
    coefficients.contrasts(state, this.contrasts);
    errors.tally(clusterOf);
    for (let k = 0; k < this.clusters; k++) {
      const { count, squares } = covariances.priorOnScale(state, k);
      errors.addResiduals(k, count, squares + coefficients.squares(k, this.byCluster[k].contrast));
    }
    const factors = errors.move(state, step);
    for (let k = 0; k < this.clusters; k++) covariances.multiply(state, k, factors[k]);
  }

  drawUnit(
    state: Float64Array,
    unit: number | null,
    cluster: number,
    random: Random,
    into: Float64Array,
  ): number {
    const { root, precision, effects } = this;
    const { moments, stride, width } = this.design;
    const { own } = this.coefficients;
    this.readClusters(state);
    const terms = this.byCluster[cluster];
    const weight =
      unit === null
        ? this.errors.drawPrecision(state, cluster, 0, 0, random)
        : this.marginal.drawPrecision(unit, terms, random);
    cholesky(terms.covariance, own, root);
    invertFromCholesky(root, own, precision);
    effects.fill(0);
    for (let i = 0; unit !== null && i < own; i++)
      for (let j = 0; j < width; j++) {
        const moment = weight * moments[unit * stride + (j < i ? triangle(i) + j : triangle(j) + i)];
        effects[i] += moment * terms.contrast[j];
        if (j < own) precision[i * own + j] += moment;
      }
    cholesky(precision, own, root);
    solveLower(root, own, effects);
    for (let j = 0; j < own; j++) effects[j] += random.normal();
    solveUpper(root, own, effects);
    this.coefficients.ofGroup(state, cluster, into);
    for (let j = 0; j < own; j++) into[j] += effects[j];
    return 1 / weight;
  }

  /** Means come first, or the covariances would grow to cover their distance from the pilot fit. */
  protected prepareStart(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    const { errors, members, coefficients } = this;
    errors.precisions.fill(1 / errors.of(state, 0));
    for (let k = 0; k < this.clusters; k++) {
      members.load(k, clusterOf, errors.precisions);
      members.total(coefficients.moments, k * this.design.stride);
    }
    coefficients.condition();
    coefficients.draw(random, state);
    this.covariances.start(state);
  }
}
