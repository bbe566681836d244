import type { ParameterName } from '../../../src/analysis/result';
import { isParameter } from '../../../src/inference/posterior';
import { mostProbable } from '../../../src/math/partitions';
import type { Warm } from '../../bench';

export interface JagsJob {
  model: string;
  data: Record<string, unknown>;
  inits: Record<string, unknown>;
  /** Loads the `glm` module, which draws coefficients in blocks. Set where that gives more ESS a second. */
  blocked?: boolean;
  /** The node that holds one of our parameters. */
  nodeOf(parameter: ParameterName): string;
}

/** Each unit's most probable cluster in our fit, from 1. */
export function startingClusters({ fit }: Warm, set = 0): number[] {
  return Array.from(mostProbable(fit.probabilities[set], fit.labelSets[set].clusters), (k) => k + 1);
}

export function meanOf({ fit }: Warm, wanted: ParameterName): number {
  return fit.parameters.find((parameter) => isParameter(parameter, wanted))!.mean;
}
