/**
 * Where some entries of a state may lie. From these the shared layer counts parameters, averages states and
 * builds the proposal of bridge sampling. An entry that no domain covers must be a constant.
 */
export type Domain =
  | { kind: 'real' | 'positive'; at: number[] }
  /** Whole numbers from 1 up. */
  | { kind: 'whole'; at: number[] }
  /** The logs of probabilities that sum to 1. Densities are over all but one of the probabilities. */
  | { kind: 'logSimplex'; at: number[] }
  /** A whole symmetric matrix, row by row. Densities are over its upper triangle. */
  | { kind: 'covariance'; offset: number; size: number }
  /** A hidden chain of 0 and 1 in time order. It is not counted as a parameter. */
  | { kind: 'binaryPath'; at: number[] };
