import type { ParameterName } from '../../analysis/result';
import type { Analysis } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import type { Points } from '../../math/k-means';
import type { Random } from '../../math/random';
import type { Allocation, Domain, LabelSet, Step } from '../model';
import { cautionsOf } from './cautions';
import { stagePrior } from './prior';
import { labelSetOf, withValues, type ProfileModel } from './profile-model';
import { stagesOf } from './stage';
import { StageLeaps } from './stage-leaps';
import { StageMixture } from './stage-mixture';
import { standardise } from './standardise';

/** A mixture of multivariate normals (Franzén 2008, papers I and II). */
export class GaussianModel implements ProfileModel {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly labelSets: LabelSet[];
  readonly observations: number;
  readonly stages: StageMixture[];
  private readonly mixture: StageMixture;
  private readonly leaps: StageLeaps;

  constructor(
    private readonly panel: ProfilePanel,
    analysis: Analysis,
    clusters: number,
  ) {
    const [stage] = stagesOf(panel, analysis);
    const prior = stagePrior(analysis, stage, clusters);
    this.mixture = new StageMixture(stage, prior);
    this.stages = [this.mixture];
    this.leaps = new StageLeaps(this.mixture);
    ({
      stateSize: this.stateSize,
      domains: this.domains,
      parameters: this.parameters,
    } = this.mixture.normals);
    this.labelSets = [labelSetOf(prior.signatures, prior.deviant !== null)];
    this.observations = this.mixture.observations;
  }

  cautions([probabilities]: Float32Array[]): string[] {
    return cautionsOf(this.mixture, probabilities);
  }

  stageState(state: Float64Array): Float64Array {
    return state;
  }

  report(state: Float64Array, into: Float64Array): void {
    this.mixture.normals.report(state, into);
  }

  start(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    this.mixture.start(state, clusterOf, random);
  }

  update(state: Float64Array, { clusterOf }: Allocation, { random }: Step): void {
    this.mixture.update(state, clusterOf, random);
  }

  jump(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    this.leaps.away(state, clusterOf.slice(), random);
  }

  permute(state: Float64Array, _set: number, order: ArrayLike<number>): void {
    this.mixture.normals.permute(state, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.mixture.normals.drawPrior(state, random);
  }

  logPrior(state: Float64Array): number {
    return this.mixture.normals.logPrior(state);
  }

  priorOnly([probabilities]: Float32Array[]): number[] {
    return this.mixture.unsupported(probabilities);
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.mixture.logDensities(state, into);
  }

  sketch(): Points {
    return standardise(this.mixture.stage);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): ProfilePanel {
    return withValues(this.panel, [this.mixture.simulate(state, clusterOf, random)]);
  }

  completed(state: Float64Array, first: Uint8Array, random: Random): Float64Array[] {
    return [this.mixture.completed(state, first, random)];
  }
}
