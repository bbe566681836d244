import { mostProbable } from '../../../math/partitions';
import { columnsOf } from '../../../views/assignment';
import type { FitContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import { profileFit, type FittedStage } from './profile-fit';

/** One wave's units with their clusters. */
export interface WaveMembers {
  /** Empty for a cross-section. */
  name: string;
  set: number;
  stage: FittedStage;
  /** The number of normal clusters, and so the index of the deviant one. */
  clusters: number;
  /** The units with any value at the wave. */
  seen: number[];
  clusterOf: Uint8Array;
  valuesOf(unit: number): number[];
  probability(unit: number, cluster?: number): number;
}

export function membersAt(context: FitContext<ProfileModel>, wave: number): WaveMembers {
  const { waves, stages } = profileFit(context);
  const { name, set } = waves[wave];
  const stage = stages[set];
  const { values } = context.panel.waves[wave];
  const size = stage.measures.length;
  const columns = columnsOf(context.fit, wave);
  const probabilities = context.fit.probabilities[wave];
  const clusterOf = mostProbable(probabilities, columns);
  const valuesOf = (unit: number): number[] => Array.from(values.subarray(unit * size, (unit + 1) * size));
  return {
    name,
    set,
    stage,
    clusters: stage.means.length,
    seen: Array.from(clusterOf.keys()).filter((unit) => valuesOf(unit).some(Number.isFinite)),
    clusterOf,
    valuesOf,
    probability: (unit, cluster = clusterOf[unit]) => probabilities[unit * columns + cluster],
  };
}
