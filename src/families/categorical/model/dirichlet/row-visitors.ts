import type { CountFeatures } from './histogram';

/**
 * The units that visit one row, with their features there as paths in a tree. Units with like counts share nodes,
 * so a product over each unit's features costs one multiplication a node.
 */
export interface RowVisitors {
  units: Int32Array;
  leafOfVisitor: Int32Array;
  /** Node 0 is the root, and a parent comes before its children. */
  parentOfNode: Int32Array;
  featureOfNode: Int32Array;
}

export function rowVisitors({ tallies, starts }: CountFeatures, slots: number[]): RowVisitors {
  const { features, offsets, featureAt } = tallies;
  const isOfRow = new Uint8Array(features);
  for (const slot of slots) isOfRow.fill(1, starts[slot], starts[slot + 1]);
  const children = new Map<number, number>();
  const units: number[] = [];
  const leaves: number[] = [];
  const parents = [0];
  const nodeFeatures = [0];
  for (let unit = 0; unit + 1 < offsets.length; unit++) {
    let node = 0;
    for (let at = offsets[unit]; at < offsets[unit + 1]; at++) {
      if (!isOfRow[featureAt[at]]) continue;
      const key = node * features + featureAt[at];
      if (!children.has(key)) {
        children.set(key, parents.push(node) - 1);
        nodeFeatures.push(featureAt[at]);
      }
      node = children.get(key)!;
    }
    if (node === 0) continue;
    units.push(unit);
    leaves.push(node);
  }
  return {
    units: new Int32Array(units),
    leafOfVisitor: new Int32Array(leaves),
    parentOfNode: new Int32Array(parents),
    featureOfNode: new Int32Array(nodeFeatures),
  };
}
