import { range } from 'd3-array';
import { cheapestAssignment, crossTable, mostProbable } from '../math/partitions';
import type { LabelSet } from '../models/model';

/**
 * Renumbers the clusters of each later wave after those of the wave before with which they share most members.
 * `orders` are those by size, which the first wave keeps.
 */
export function ordersByMembers(
  labelSets: LabelSet[],
  probabilities: Float32Array[],
  orders: number[][],
): number[][] {
  const assigned = labelSets.map(({ kinds }, set) => mostProbable(probabilities[set], kinds.length));
  const result = [...orders];
  labelSets.forEach(({ clusters, kinds, follows }, set) => {
    if (set === 0 || follows || new Set(kinds.slice(0, clusters)).size > 1) return;
    const before = labelSets[set - 1];
    const shared = crossTable(assigned[set - 1], assigned[set], before.kinds.length, kinds.length);
    const costs = range(clusters).map((place) =>
      range(clusters).map((k) => (place < before.clusters ? -shared[result[set - 1][place]][k] : 0)),
    );
    result[set] = [...cheapestAssignment(costs), ...orders[set].slice(clusters)];
  });
  return result;
}
