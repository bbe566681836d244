import type { ProfilePanel } from '../../data/panel';
import type { Random } from '../../math/random';
import type { LabelSet, Model } from '../model';
import type { StageMixture } from './stage-mixture';

/** What the views of both models read. */
export interface ProfileModel extends Model<ProfilePanel> {
  /** One for each label set that follows no other. */
  readonly stages: StageMixture[];
  stageState(state: Float64Array, stage: number): Float64Array;
  /** Each wave's values with a draw in every gap, given the clusters of the first. */
  completed(state: Float64Array, first: Uint8Array, random: Random): Float64Array[];
}

/** Clusters with equal signatures are of one kind. */
export function labelSetOf(signatures: string[], deviant: boolean): LabelSet {
  const distinct = [...new Set(signatures)];
  const kinds = signatures.map((signature) => distinct.indexOf(signature));
  return { clusters: kinds.length, deviant, kinds: deviant ? [...kinds, -1] : kinds };
}

export function withValues(panel: ProfilePanel, values: Float64Array[]): ProfilePanel {
  return { ...panel, waves: panel.waves.map((wave, t) => ({ ...wave, values: values[t] })) };
}
