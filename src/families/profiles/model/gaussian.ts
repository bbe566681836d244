import type { ProfilePanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';
import type { Random } from '../../../math/random';
import type { Setup } from '../../../models/definition';
import type { Allocation, Block, Move } from '../../../models/model';
import type { Phrase } from '../../../text/phrase';
import { stagesOf } from '../stage';
import { standardise } from '../statistics/standardise';
import { cautionsOf } from './cautions';
import { stagePrior } from './prior';
import { withValues, type ProfileModel } from './profile-model';
import { StageLeaps } from './stage-leaps';
import { StageMixture } from './stage-mixture';

/** A mixture of multivariate normals (Franzén 2008, papers I and II). */
export class GaussianModel implements ProfileModel {
  readonly panel: ProfilePanel;
  readonly blocks: Block[];
  readonly moves: Move[] = [
    {
      name: 'Means and covariances',
      stage: 'conditional',
      run: (state, { allocation, random }) => this.mixture.update(state, allocation.clusterOf, random),
    },
  ];
  readonly observations: number;
  readonly stages: StageMixture[];
  private readonly mixture: StageMixture;
  private readonly leaps: StageLeaps;

  constructor({ panel, analysis, labelSets, layout }: Setup<ProfilePanel>) {
    const [stage] = stagesOf(panel, analysis);
    this.panel = panel;
    this.mixture = new StageMixture(layout, stage, stagePrior(analysis, stage, labelSets[0].clusters));
    this.stages = [this.mixture];
    this.leaps = new StageLeaps(this.mixture);
    this.blocks = [this.mixture.normals];
    this.observations = this.mixture.observations;
  }

  cautions([probabilities]: Float32Array[]): Phrase[] {
    return cautionsOf(this.mixture, probabilities);
  }

  start(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    this.mixture.start(state, clusterOf, random);
  }

  jump(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    this.leaps.away(state, clusterOf.slice(), random);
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
