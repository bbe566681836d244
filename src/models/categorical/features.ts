import type { Allocation } from '../model';

/** Each unit as a short list of features with their counts. */
export interface SparseFeatures {
  count: number;
  offsets: Int32Array;
  indices: Int32Array;
  counts: Int32Array;
}

/** Tallies the features that `list` adds for each unit. They are numbered from 0, and there are at least `least`. */
export function tallyFeatures(
  units: number,
  least: number,
  list: (unit: number, add: (feature: number) => void) => void,
): SparseFeatures {
  const offsets = new Int32Array(units + 1);
  const indices: number[] = [];
  const counts: number[] = [];
  const lastEntry = new Array<number>(least).fill(-1);
  let unit = 0;
  const add = (feature: number): void => {
    while (lastEntry.length <= feature) lastEntry.push(-1);
    if (lastEntry[feature] >= offsets[unit]) counts[lastEntry[feature]]++;
    else {
      lastEntry[feature] = indices.length;
      indices.push(feature);
      counts.push(1);
    }
  };
  for (; unit < units; unit++) {
    list(unit, add);
    offsets[unit + 1] = indices.length;
  }
  return {
    count: lastEntry.length,
    offsets,
    indices: Int32Array.from(indices),
    counts: Int32Array.from(counts),
  };
}

/** Writes units × columns from log terms that are columns × features. */
export function sumTerms(
  features: SparseFeatures,
  terms: Float64Array,
  columns: number,
  into: Float64Array,
): void {
  const { count, offsets, indices, counts } = features;
  for (let unit = 0; unit + 1 < offsets.length; unit++)
    for (let k = 0; k < columns; k++) {
      let sum = 0;
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++)
        sum += counts[at] * terms[k * count + indices[at]];
      into[unit * columns + k] = sum;
    }
}

/** Columns × features. */
export function featureTotals(
  { count, offsets, indices, counts }: SparseFeatures,
  weights: Float64Array | null,
  { clusterOf, sizes }: Allocation,
): Float64Array {
  const totals = new Float64Array(sizes.length * count);
  for (let unit = 0; unit < clusterOf.length; unit++)
    for (let at = offsets[unit]; at < offsets[unit + 1]; at++)
      totals[clusterOf[unit] * count + indices[at]] += counts[at] * (weights ? weights[unit] : 1);
  return totals;
}
