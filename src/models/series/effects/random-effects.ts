import type { CompleteAnalysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import { cholesky, invertFromCholesky, solveLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { span } from '../../labels';
import type { Allocation, Step } from '../../model';
import { triangle } from '../moments';
import { SeriesModel } from '../series-model';
import { EffectCovariances } from './covariances';
import { MarginalUnits, type ClusterLaw } from './marginal-units';
import { MemberMoments } from './member-moments';

/**
 * Random coefficients within clusters (Frühwirth-Schnatter & Kaufmann 2004, eq. 34 and 35). Where effects are small
 * beside the errors, they and their covariance would hold each other in place, so every move integrates them out.
 */
export class RandomEffects extends SeriesModel {
  private readonly covariances: EffectCovariances;
  private readonly marginal: MarginalUnits;
  private readonly members: MemberMoments;
  private readonly laws: ClusterLaw[];
  private readonly root: Float64Array;
  private readonly precision: Float64Array;
  private readonly effects: Float64Array;

  constructor(panel: SeriesPanel, analysis: CompleteAnalysis, clusters: number) {
    super(panel, analysis, clusters);
    const { design } = this;
    const { own } = this.coefficients;
    this.covariances = this.add(
      new EffectCovariances(design.terms.slice(0, own), analysis.prior, clusters, this.stateSize),
    );
    this.marginal = new MarginalUnits(design, own, this.errors.df);
    this.members = new MemberMoments(design, own);
    this.laws = span(0, clusters).map((k) => ({
      contrast: this.contrasts.subarray(k * design.width, (k + 1) * design.width),
      covariance: new Float64Array(own * own),
      variance: NaN,
      logVariance: NaN,
    }));
    [this.root, this.precision, this.effects] = [own * own, own * own, own].map(
      (length) => new Float64Array(length),
    );
  }

  private readLaws(state: Float64Array): void {
    this.coefficients.contrasts(state, this.contrasts);
    for (let k = 0; k < this.clusters; k++) {
      const law = this.laws[k];
      for (let i = 0, at = this.covariances.at(k); i < law.covariance.length; i++)
        law.covariance[i] = state[at + i];
      law.variance = this.errors.of(state, k);
      law.logVariance = Math.log(law.variance);
    }
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.readLaws(state);
    for (let unit = 0, at = 0; unit < this.panel.units; unit++)
      for (let k = 0; k < this.clusters; k++) into[at++] = this.marginal.logDensity(unit, this.laws[k]);
  }

  update(state: Float64Array, { clusterOf }: Allocation, { random }: Pick<Step, 'random'>): void {
    const { laws, errors, members, coefficients, covariances } = this;
    this.readLaws(state);
    for (let unit = 0; unit < clusterOf.length; unit++)
      errors.precisions[unit] = this.marginal.drawPrecision(unit, laws[clusterOf[unit]], random);
    for (let k = 0; k < this.clusters; k++) {
      const count = members.load(k, clusterOf, errors.precisions);
      if (count > 0) covariances.update(state, k, members, laws[k].contrast, random);
      else covariances.drawClusterPrior(state, k, random);
      members.total(coefficients.moments, k * this.design.stride);
    }
    coefficients.condition();
    coefficients.draw(random, state);
    this.rescale(state, clusterOf, random);
  }

  /** An error variance has a conjugate draw if the covariances of its clusters are scaled along with it. */
  private rescale(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { errors, coefficients, covariances } = this;
    coefficients.contrasts(state, this.contrasts);
    errors.tally(clusterOf);
    for (let k = 0; k < this.clusters; k++) {
      const { count, squares } = covariances.priorOnScale(state, k);
      errors.addResiduals(k, count, squares + coefficients.squares(k, this.laws[k].contrast));
    }
    const factors = errors.move(state, random);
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
    this.readLaws(state);
    const law = this.laws[cluster];
    const weight =
      unit === null
        ? this.errors.drawPrecision(state, cluster, 0, 0, random)
        : this.marginal.drawPrecision(unit, law, random);
    cholesky(law.covariance, own, root);
    invertFromCholesky(root, own, precision);
    effects.fill(0);
    for (let i = 0; unit !== null && i < own; i++)
      for (let j = 0; j < width; j++) {
        const moment = weight * moments[unit * stride + (j < i ? triangle(i) + j : triangle(j) + i)];
        effects[i] += moment * law.contrast[j];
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
