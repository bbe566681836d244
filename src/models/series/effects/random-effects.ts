import type { CompleteAnalysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import { cholesky, invertFromCholesky, multiplyLower } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { span } from '../../labels';
import type { Allocation, Step } from '../../model';
import { EffectCovariances } from './covariances';
import { MarginalUnits, type ClusterLaw } from './marginal-units';
import { dot, triangle } from '../moments';
import { SeriesModel } from '../series-model';
import { UnitEffects } from './unit-effects';

/**
 * Random coefficients within clusters (Frühwirth-Schnatter & Kaufmann 2004, eq. 34 and 35). Memberships, error scales
 * and the clusters' means are all drawn with the effects integrated out (Frühwirth-Schnatter, Tüchler & Otter 2004).
 */
export class RandomEffects extends SeriesModel {
  private readonly covariances: EffectCovariances;
  private readonly marginal: MarginalUnits;
  private readonly effects: UnitEffects;
  private readonly laws: ClusterLaw[];
  /** Scratch space of each cluster. */
  private readonly sums: { matrix: Float64Array; row: Float64Array; isStretched: boolean }[];

  constructor(panel: SeriesPanel, analysis: CompleteAnalysis, clusters: number) {
    super(panel, analysis, clusters);
    const { design } = this;
    const { own } = this.coefficients;
    this.covariances = new EffectCovariances(
      design.terms.slice(0, own),
      analysis.prior,
      clusters,
      this.stateSize,
    );
    this.stateSize += this.covariances.size;
    this.domains.push(...this.covariances.domains);
    this.parameters.push(...this.covariances.parameters);
    this.marginal = new MarginalUnits(design, own, this.errors.df);
    this.effects = new UnitEffects(design, own);
    const square = (): Float64Array => new Float64Array(own * own);
    this.laws = span(0, clusters).map((k) => ({
      contrast: this.contrasts.subarray(k * design.width, (k + 1) * design.width),
      covariance: square(),
      precision: square(),
      variance: NaN,
      logVariance: NaN,
    }));
    this.sums = span(0, clusters).map(() => ({
      matrix: square(),
      row: new Float64Array(own),
      isStretched: false,
    }));
  }

  private readLaws(state: Float64Array): void {
    this.coefficients.contrasts(state, this.contrasts);
    this.laws.forEach((law, k) => {
      law.covariance.set(this.covariances.of(state, k));
      law.variance = this.errors.of(state, k);
      law.logVariance = Math.log(law.variance);
    });
  }

  private invertCovariance(cluster: number): void {
    const { covariance, precision } = this.laws[cluster];
    cholesky(covariance, this.effects.size, this.sums[cluster].matrix);
    invertFromCholesky(this.sums[cluster].matrix, this.effects.size, precision);
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.readLaws(state);
    for (let unit = 0, at = 0; unit < this.panel.units; unit++)
      for (let k = 0; k < this.clusters; k++) into[at++] = this.marginal.logDensity(unit, this.laws[k]);
  }

  update(state: Float64Array, { clusterOf, sizes }: Allocation, { random }: Pick<Step, 'random'>): void {
    const { laws, effects, errors, squares } = this;
    this.readLaws(state);
    for (let unit = 0; unit < clusterOf.length; unit++)
      errors.precisions[unit] = this.marginal.drawPrecision(unit, laws[clusterOf[unit]], random);
    this.drawMeansAndEffects(state, clusterOf, random);
    this.drawCovariances(state, clusterOf, sizes, random);
    for (let j = 0; j < effects.size; j++) this.stretch(state, { clusterOf, sizes }, j, random);
    for (let unit = 0; unit < clusterOf.length; unit++)
      squares[unit] = effects.squares(unit, laws[clusterOf[unit]]);
    errors.update(state, clusterOf, squares, random);
  }

  private drawMeansAndEffects(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { laws, effects, coefficients } = this;
    const { precisions } = this.errors;
    for (let k = 0; k < this.clusters; k++) this.invertCovariance(k);
    coefficients.moments.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const k = clusterOf[unit];
      effects.factor(unit, laws[k], precisions[unit]);
      effects.addMarginalMoments(
        unit,
        laws[k],
        precisions[unit],
        coefficients.moments,
        k * this.design.stride,
      );
    }
    coefficients.condition();
    coefficients.draw(random, state);
    coefficients.contrasts(state, this.contrasts);
    for (let unit = 0; unit < clusterOf.length; unit++)
      effects.draw(unit, laws[clusterOf[unit]], precisions[unit], random);
  }

  private addOuterProduct(unit: number, weight: number, into: Float64Array): void {
    const { size, values } = this.effects;
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        into[i * size + j] += weight * values[unit * size + i] * values[unit * size + j];
  }

  private drawCovariances(
    state: Float64Array,
    clusterOf: Uint8Array,
    sizes: Float64Array,
    random: Random,
  ): void {
    const { sums } = this;
    for (const { matrix } of sums) matrix.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++)
      this.addOuterProduct(unit, 1, sums[clusterOf[unit]].matrix);
    sums.forEach(({ matrix }, k) => this.covariances.draw(state, k, sizes[k], matrix, random));
  }

  /** Regresses the residuals on term `j` times each effect, for `EffectCovariances.stretch`. */
  private stretch(state: Float64Array, { clusterOf, sizes }: Allocation, j: number, random: Random): void {
    const { sums, effects } = this;
    const { size, values } = effects;
    const { moments, stride } = this.design;
    for (const { matrix, row } of sums) {
      matrix.fill(0);
      row.fill(0);
    }
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const { matrix, row } = sums[clusterOf[unit]];
      const precision = this.errors.precisions[unit];
      const pull = precision * effects.residualProduct(unit, j, this.laws[clusterOf[unit]]);
      this.addOuterProduct(unit, precision * moments[unit * stride + triangle(j) + j], matrix);
      for (let i = 0; i < size; i++) row[i] += pull * values[unit * size + i];
    }
    sums.forEach((sum, k) => {
      sum.isStretched = sizes[k] > size && this.covariances.stretch(state, k, j, sum.matrix, sum.row, random);
    });
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const { row, isStretched } = sums[clusterOf[unit]];
      if (isStretched) values[unit * size + j] = dot(row, 0, values, unit * size, size);
    }
  }

  drawUnit(
    state: Float64Array,
    unit: number | null,
    cluster: number,
    random: Random,
    into: Float64Array,
  ): number {
    const { effects } = this;
    const law = this.laws[cluster];
    const { matrix, row } = this.sums[cluster];
    this.readLaws(state);
    this.invertCovariance(cluster);
    this.coefficients.ofGroup(state, cluster, into);
    if (unit === null) {
      for (let j = 0; j < effects.size; j++) row[j] = random.normal();
      multiplyLower(matrix, effects.size, row);
      for (let j = 0; j < effects.size; j++) into[j] += row[j];
      return 1 / this.errors.drawPrecision(state, cluster, 0, 0, random);
    }
    const precision = this.marginal.drawPrecision(unit, law, random);
    effects.factor(unit, law, precision);
    effects.draw(unit, law, precision, random);
    for (let j = 0; j < effects.size; j++) into[j] += effects.values[unit * effects.size + j];
    return 1 / precision;
  }

  protected override prepareStart(state: Float64Array): void {
    this.covariances.start(state);
  }

  override report(state: Float64Array, into: Float64Array): void {
    super.report(state, into);
    this.covariances.report(state, into, this.coefficients.size + this.errors.size);
  }

  override permute(state: Float64Array, set: number, order: ArrayLike<number>): void {
    super.permute(state, set, order);
    this.covariances.permute(state, order);
  }

  override drawPrior(state: Float64Array, random: Random): void {
    super.drawPrior(state, random);
    this.covariances.drawPrior(state, random);
  }

  override logPrior(state: Float64Array): number {
    return super.logPrior(state) + this.covariances.logPrior(state);
  }
}
