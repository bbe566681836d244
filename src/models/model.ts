import type { ParameterName } from '../analysis/result';
import type { Panel } from '../data/panel';
import type { Points } from '../math/k-means';
import type { Random } from '../math/random';
import type { Mixture } from './mixture';

/**
 * The clusters that a unit can be in: one set, or one a wave. Its columns are the clusters and then the
 * deviant cluster, if there is one.
 */
export interface LabelSet {
  clusters: number;
  deviant: boolean;
  /** For each column. Columns of one kind have the same prior, so only they may trade labels. */
  kinds: number[];
  wave?: number;
  /** Its clusters are those of the first set, met again at a later wave. `permute` is never called for it. */
  follows?: true;
}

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

export interface Step {
  random: Random;
  /** The block's own step sizes and the like. They may change only while `adapting`. */
  tuning: Float64Array;
  adapting: boolean;
}

/** The units' clusters in the first label set. */
export interface Allocation {
  clusterOf: Uint8Array;
  /** Units in each column; with survey weights, their total weight. */
  sizes: Float64Array;
}

/** The units' probabilities of each column before their outcomes are seen. */
export interface ClusterPrior {
  /** Rows × columns. */
  logProbabilities: Float64Array;
  /** Null where all units share one row. */
  rowOfUnit: Int32Array | null;
}

/** Both methods return the log mixture likelihood (with survey weights, the weighted sum over units). */
export interface Classifier {
  draw(state: Float64Array, prior: ClusterPrior, random: Random, into: Allocation): number;
  /** Writes units × columns. */
  probabilities(state: Float64Array, prior: ClusterPrior, into: Float32Array): number;
}

/**
 * A group of parameters, held in a flat state. A state means the same on any panel with the same states,
 * calendar and variables, an empty one too: what depends on the data's scale stands in the complete analysis.
 * A block may cache, but what it returns depends on its arguments alone, since chains take turns on it.
 */
export interface Block {
  readonly stateSize: number;
  readonly domains: Domain[];
  /** What `report` writes, in order. */
  readonly parameters: ParameterName[];
  readonly initialTuning?: Float64Array;

  /** A model is also given the first set's log sizes, unless covariates make them differ between units. */
  report(state: Float64Array, into: Float64Array, logSizes?: ArrayLike<number>): void;
  /** Writes a whole state that suits a first partition, whose clusters may be empty. */
  start(state: Float64Array, allocation: Allocation, random: Random): void;
  /** A Markov move that keeps the posterior given the allocation. Anything else hidden is drawn inside it. */
  update(state: Float64Array, allocation: Allocation, step: Step): void;
  /** Column k of label set `set` takes what column `order[k]` had. */
  permute(state: Float64Array, set: number, order: ArrayLike<number>): void;
  drawPrior(state: Float64Array, random: Random): void;
  /** Normalised, and the same under any allowed permutation. */
  logPrior(state: Float64Array): number;
  /** Indices of the `parameters` that no data bears on, given each label set's units × columns. */
  priorOnly?(probabilities: Float32Array[]): number[];
  /** What the user should know about this block on this panel, given the same probabilities. */
  cautions?(probabilities: Float32Array[]): string[];
}

/** What units are like within clusters. */
export interface Model<P extends Panel = Panel> extends Block {
  /** Membership explains the first. */
  readonly labelSets: LabelSet[];
  /** The outcome values whose density the likelihood is. Fits can be compared only where it is equal. */
  readonly observations: number;
  /** A faster way to the same draws and probabilities as `logLikelihoods` gives. */
  readonly classifier?: Classifier;

  /** Writes units × columns in double precision, with whatever is hidden in a unit integrated out. */
  logLikelihoods(state: Float64Array, into: Float64Array): void;
  /** A few comparable numbers for each unit, close for units that are alike. The mode search splits on them. */
  sketch(): Points;
  /** New outcomes in place of the panel's, with the same gaps and the same values conditioned on. */
  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): P;
  /** With several label sets: units × columns of each later one, from those of the first. */
  laterProbabilities?(state: Float64Array, first: Float32Array): Float32Array[];
  /** A further move, which keeps the posterior with the allocation summed out. */
  updateCollapsed?(state: Float64Array, prior: () => ClusterPrior, step: Step): void;
  /**
   * A move of the whole state, just after `whole.classify` gave `logLikelihood`. It must leave `whole.allocation` a
   * draw given the new state.
   */
  updateWhole?(whole: Mixture, state: Float64Array, logLikelihood: number, step: Step): void;
  /** A leap that the mode search may try, for modes that differ in more than the first allocation. */
  jump?(state: Float64Array, allocation: Allocation, random: Random): void;
}

/** How likely each cluster is before a unit's outcomes are seen: by size, or by a logit on covariates. */
export interface Membership extends Block {
  /** Valid until the next call. */
  clusterPrior(state: Float64Array): ClusterPrior;
}
