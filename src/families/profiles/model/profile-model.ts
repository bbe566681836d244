import type { ProfilePanel } from '../../../data/panel';
import type { Random } from '../../../math/random';
import type { Model } from '../../../models/model';
import type { StageMixture } from './stage-mixture';

/** What the views of both models read. */
export interface ProfileModel extends Model<ProfilePanel> {
  /** One for each label set that follows no other. */
  readonly stages: StageMixture[];

  /** Each wave's values with a draw in every gap, given the clusters of the first. */
  completed(state: Float64Array, first: Uint8Array, random: Random): Float64Array[];
}

export function withValues(panel: ProfilePanel, values: Float64Array[]): ProfilePanel {
  return { ...panel, waves: panel.waves.map((wave, t) => ({ ...wave, values: values[t] })) };
}
