import type {
  Criteria,
  ParameterSummary,
  PenalisedCriteria,
  Sampling,
  Solution,
  Verdict,
} from '../analysis/result';
import type { ClusterCount } from '../analysis/schema';
import type { LabelSet } from '../models/model';
import type { Acceptance } from '../samplers/acceptance';
import type { Phrase } from '../text/phrase';

/** All that a chain needs to go on, on any worker. */
export interface Position {
  state: Float64Array;
  tuning: Float64Array;
  random: Int32Array;
  /** For each label set, the landmark units' probabilities that its draws are relabelled towards. */
  pivot: Float32Array[];
  /** Since the end of the warm-up. */
  acceptance: Acceptance;
}

/** Relabelled states in the order drawn. */
export interface Draws {
  count: number;
  /** Draws × the mixture's state. */
  states: Float64Array;
  logLikelihoods: Float64Array;
  /** Draws × the columns of all label sets: the label that the sampler had for each. */
  rawLabels: Uint8Array;
}

export interface Chain {
  /** Evenly thinned to a few hundred. */
  warmup: Draws;
  kept: Draws;
  position: Position;
}

/** The posterior for one number of clusters. Plain data and typed arrays, so it can be sent and saved. */
export interface Fit {
  clusters: ClusterCount;
  labelSets: LabelSet[];
  /** As `Model.observations`. */
  observations: number;
  /** All of them, also those in a worse mode. Clusters are ordered by falling size. */
  chains: Chain[];
  /** The units on which draws are relabelled. */
  landmarks: Int32Array;
  sampling: Sampling;
  /** The best first. Every summary rests on its chains alone. Chains count from 1 here. */
  solutions: Solution[];
  parameters: ParameterSummary[];
  /** Units × columns for each label set. Empty while the run goes on. */
  probabilities: Float32Array[];
  /** Every chain found a cluster empty, or two that are one. That ends the chains, and a range of counts. */
  hasSpareCluster?: true;
  /** Null while the run goes on. */
  assessment: { verdict: Verdict<Phrase>; criteria: Criteria; criteriaByChain: PenalisedCriteria[] } | null;
}
