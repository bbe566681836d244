import { kMeans, type Points } from './k-means';
import type { Random } from './random';

const K_MEANS_ROUNDS = 6;

export function randomPartition(units: number, clusters: number, random: Random): Uint8Array {
  return new Uint8Array(units).map(() => random.integer(clusters));
}

export function kMeansPartition(sketch: Points, clusters: number, random: Random): Uint8Array {
  return kMeans(sketch, clusters, random, K_MEANS_ROUNDS).groupOf;
}

/** Moves one side of a cluster, by two-means or at random, to the cluster `spare`. */
export function split(
  clusterOf: Uint8Array,
  cluster: number,
  spare: number,
  sketch: Points | null,
  random: Random,
): void {
  const members: number[] = [];
  clusterOf.forEach((own, unit) => own === cluster && members.push(unit));
  if (members.length < 2) return;
  let sides = randomPartition(members.length, 2, random);
  if (sketch) {
    const { dimension } = sketch;
    const values = new Float64Array(members.length * dimension);
    members.forEach((unit, i) =>
      values.set(sketch.values.subarray(unit * dimension, (unit + 1) * dimension), i * dimension),
    );
    sides = kMeansPartition({ count: members.length, dimension, values }, 2, random);
  }
  members.forEach((unit, i) => sides[i] === 1 && (clusterOf[unit] = spare));
}
