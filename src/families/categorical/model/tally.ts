import type { Tallies } from '../../../simd/tallies';

/** Counts the features that `list` adds for each unit. They are numbered from 0, and there are at least `least`. */
export function tally(
  units: number,
  least: number,
  list: (unit: number, add: (feature: number) => void) => void,
): Tallies & { countAt: Int32Array } {
  const offsets = new Int32Array(units + 1);
  let featureAt = new Int32Array(16);
  let countAt = new Int32Array(16);
  const counts = new Array<number>(least).fill(0);
  let first = 0;
  let end = 0;
  const add = (feature: number): void => {
    while (counts.length <= feature) counts.push(0);
    if (counts[feature]++ > 0) return;
    if (end === featureAt.length) [featureAt, countAt] = [doubled(featureAt), doubled(countAt)];
    // In rising order, so that units with the same counts have the same list.
    let at = end++;
    for (; at > first && featureAt[at - 1] > feature; at--) featureAt[at] = featureAt[at - 1];
    featureAt[at] = feature;
  };
  for (let unit = 0; unit < units; unit++) {
    list(unit, add);
    for (; first < end; first++) {
      countAt[first] = counts[featureAt[first]];
      counts[featureAt[first]] = 0;
    }
    offsets[unit + 1] = end;
  }
  return {
    features: counts.length,
    offsets,
    featureAt: featureAt.slice(0, end),
    countAt: countAt.slice(0, end),
  };
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * values.length);
  longer.set(values);
  return longer;
}
