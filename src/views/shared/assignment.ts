import type { Label, Labels } from '../../figures';
import type { Fit } from '../../inference/fit';
import { mostProbable } from '../../math/partitions';
import type { Control, Options, ViewContext } from '../view';

const rankings = new WeakMap<Float32Array, Int32Array[]>();

export const columnsOf = (fit: Fit, set = 0): number => fit.labelSets[set].kinds.length;

/** Each unit's most probable cluster. */
export function assignedClusters(fit: Fit, set = 0): Uint8Array {
  return mostProbable(fit.probabilities[set], columnsOf(fit, set));
}

/** For each cluster, the units that most probably belong to it, the surest first. */
export function rankedMembers(fit: Fit, set = 0): Int32Array[] {
  const probabilities = fit.probabilities[set];
  const known = rankings.get(probabilities);
  if (known) return known;
  const columns = columnsOf(fit, set);
  const members = Array.from({ length: columns }, (): number[] => []);
  // The other clusters' probabilities still tell units apart whose own have all rounded to 1.
  const doubt = new Float64Array(probabilities.length / columns);
  assignedClusters(fit, set).forEach((cluster, unit) => {
    members[cluster].push(unit);
    for (let k = 0; k < columns; k++) if (k !== cluster) doubt[unit] += probabilities[unit * columns + k];
  });
  const ranked = members.map((units) => Int32Array.from(units.sort((a, b) => doubt[a] - doubt[b])));
  rankings.set(probabilities, ranked);
  return ranked;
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
  const options = fit.labelSets.map((_, set) => ({ value: String(set + 1), label: `Wave ${set + 1}` }));
  return options.length > 1 ? [{ kind: 'choice', key: 'wave', label: 'Wave', initial: '1', options }] : [];
}

export function chosenSet({ fit }: ViewContext, { wave }: Options): number {
  return Number(wave) - 1 in fit.labelSets ? Number(wave) - 1 : 0;
}

export const hasSeveralClusters = ({ fit }: ViewContext): boolean =>
  fit.labelSets.some(({ kinds }) => kinds.length > 1);
