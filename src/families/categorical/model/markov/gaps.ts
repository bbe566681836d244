import type { Random } from '../../../../math/random';

/** How a model explains the values that follow a gap. Arrays named `probabilities` and `counts` hold clusters × cells, and then any matrix across gaps. */
export interface Gaps {
  /** Takes note of a gap, and gives its kind, from 0. Gaps of one kind have the same likelihood. */
  add(unit: number, first: number, last: number): number;
  logLikelihood(probabilities: Float64Array, cluster: number, kind: number): number;
  /** Adds the moves that the gaps bear on, drawing those that are hidden. */
  count(probabilities: Float64Array, clusterOf: Uint8Array, random: Random, counts: Float64Array): void;
  /** Draws new values where the panel has them, from `first` to `last`. */
  simulate(
    probabilities: Float64Array,
    cluster: number,
    first: number,
    last: number,
    values: Int16Array,
    random: Random,
  ): void;
}
