import type { Tallies } from '../../kernels/tallies';

/** Counts the features that `list` adds for each unit. They are numbered from 0, and there are at least `least`. */
export function tally(
  units: number,
  least: number,
  list: (unit: number, add: (feature: number) => void) => void,
): Tallies & { countAt: Int32Array } {
  const offsets = new Int32Array(units + 1);
  const featureAt: number[] = [];
  const countAt: number[] = [];
  const counts = new Array<number>(least).fill(0);
  const own: number[] = [];
  const add = (feature: number): void => {
    while (counts.length <= feature) counts.push(0);
    if (counts[feature]++ > 0) return;
    // In rising order, so that units with the same counts have the same list.
    let at = own.length;
    for (; at > 0 && own[at - 1] > feature; at--) own[at] = own[at - 1];
    own[at] = feature;
  };
  for (let unit = 0; unit < units; unit++) {
    list(unit, add);
    for (const feature of own) {
      featureAt.push(feature);
      countAt.push(counts[feature]);
      counts[feature] = 0;
    }
    own.length = 0;
    offsets[unit + 1] = featureAt.length;
  }
  return {
    features: counts.length,
    offsets,
    featureAt: new Int32Array(featureAt),
    countAt: new Int32Array(countAt),
  };
}
