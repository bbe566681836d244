// The partitions from which the mode search sets out.
import { kMeans, type Points } from '../../math/k-means';
import type { Random } from '../../math/random';

const K_MEANS_ROUNDS = 6;

export function randomPartition(units: number, clusters: number, random: Random): Uint8Array {
  return new Uint8Array(units).map(() => random.integer(clusters));
}

export function kMeansPartition(sketch: Points, clusters: number, random: Random): Uint8Array {
  return kMeans(sketch, clusters, random, K_MEANS_ROUNDS).groupOf;
}

/** Moves one side of a cluster, by two-means or at random, to the cluster `spare`. */
export function split(clusterOf: Uint8Array, cluster: number, spare: number, sketch: Points | null, random: Random): void {
  const members: number[] = [];
  clusterOf.forEach((own, unit) => own === cluster && members.push(unit));
  if (members.length < 2) return;
  let sides = randomPartition(members.length, 2, random);
  if (sketch) {
    const { dimension } = sketch;
    const values = new Float64Array(members.length * dimension);
    members.forEach((unit, i) => values.set(sketch.values.subarray(unit * dimension, (unit + 1) * dimension), i * dimension));
    sides = kMeansPartition({ count: members.length, dimension, values }, 2, random);
  }
  members.forEach((unit, i) => sides[i] === 1 && (clusterOf[unit] = spare));
}

/** The allocation with the members of `gone` drawn again among the other clusters. */
export function dissolve(probabilities: Float32Array, columns: number, gone: number, random: Random): Uint8Array {
  const weights = new Float64Array(columns);
  return new Uint8Array(probabilities.length / columns).map((_, unit) => {
    for (let k = 0; k < columns; k++) weights[k] = k === gone ? 0 : probabilities[unit * columns + k] + Number.MIN_VALUE * 1e20;
    return random.categorical(weights);
  });
}

/** How much log likelihood each cluster's units would lose without it: the least needed is the first to go. */
export function indispensability(probabilities: Float32Array, columns: number): number[] {
  const losses = new Array<number>(columns).fill(0);
  probabilities.forEach((p, at) => p > 0.5 && (losses[at % columns] -= Math.log(Math.max(2 * (1 - p), 1e-6))));
  return losses;
}
