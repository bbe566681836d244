import type { Label, Labels } from '../figures';
import type { Fit } from '../inference/fit';
import { mostProbable } from '../math/partitions';
import { choiceOfSeveral, type Control, type Options } from './controls';
import type { FitContext, ViewContext } from './view';

export const columnsOf = (fit: Fit, set = 0): number => fit.labelSets[set].kinds.length;

/** One unit's probability of each cluster. */
export function probabilitiesOf(fit: Fit, unit: number, set = 0): Float32Array {
  const columns = columnsOf(fit, set);
  return fit.probabilities[set].subarray(unit * columns, (unit + 1) * columns);
}

/** Each unit's most probable cluster. */
export function assignedClusters(fit: Fit, set = 0): Uint8Array {
  return mostProbable(fit.probabilities[set], columnsOf(fit, set));
}

/** For each cluster, the units that most probably belong to it, the surest first. */
export function rankedMembers({ fit, posterior }: FitContext, set = 0): Int32Array[] {
  return posterior.remember(fit.probabilities[set], () => rankMembers(fit, set));
}

function rankMembers(fit: Fit, set: number): Int32Array[] {
  const probabilities = fit.probabilities[set];
  const columns = columnsOf(fit, set);
  const members = Array.from({ length: columns }, (): number[] => []);
  // The other clusters' probabilities still tell units apart whose own have all rounded to 1.
  const doubt = new Float64Array(probabilities.length / columns);
  assignedClusters(fit, set).forEach((cluster, unit) => {
    members[cluster].push(unit);
    for (let k = 0; k < columns; k++) if (k !== cluster) doubt[unit] += probabilities[unit * columns + k];
  });
  return members.map((units) => Int32Array.from(units.sort((a, b) => doubt[a] - doubt[b])));
}

/** The clusters of all label sets, named with their wave where there are several. */
export function everyCluster({ clusterSets }: Labels): (Label & { set: number; cluster?: number })[] {
  return clusterSets.flatMap((clusters, set) =>
    clusters.map((label) => ({
      ...label,
      set,
      name: clusterSets.length > 1 ? `${label.name}, wave ${set + 1}` : label.name,
      cluster: set === 0 ? label.index : undefined,
    })),
  );
}

/** None where there is one set of clusters. */
export function waveControls({ fit }: ViewContext): Control[] {
  return choiceOfSeveral(
    'wave',
    'Wave',
    fit.labelSets.map((_, set) => [String(set + 1), `Wave ${set + 1}`]),
  );
}

export function chosenSet({ fit }: ViewContext, { wave }: Options): number {
  return Number(wave) - 1 in fit.labelSets ? Number(wave) - 1 : 0;
}

export const hasSeveralClusters = ({ fit }: ViewContext): boolean =>
  fit.labelSets.some(({ kinds }) => kinds.length > 1);
