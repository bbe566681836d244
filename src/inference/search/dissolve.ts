import type { Random } from '../../math/random';

/** The allocation with the members of `gone` drawn again among the other clusters. */
export function dissolve(
  probabilities: Float32Array,
  columns: number,
  gone: number,
  random: Random,
): Uint8Array {
  const weights = new Float64Array(columns);
  return new Uint8Array(probabilities.length / columns).map((_, unit) => {
    for (let k = 0; k < columns; k++)
      weights[k] = k === gone ? 0 : probabilities[unit * columns + k] + Number.MIN_VALUE * 1e20;
    return random.categorical(weights);
  });
}

/** How much log likelihood each cluster's units would lose without it: the least needed is the first to go. */
export function indispensability(probabilities: Float32Array, columns: number): number[] {
  const losses = new Array<number>(columns).fill(0);
  probabilities.forEach(
    (p, at) => p > 0.5 && (losses[at % columns] -= Math.log(Math.max(2 * (1 - p), 1e-6))),
  );
  return losses;
}
