import { mean, variance } from '../math/estimate';
import type { Problem } from '../models/definition';
import type { Mixture } from '../models/mixture';
import type { Draws } from './fit';
import { reportedDraws, spreadStates } from './posterior';
import { meanProbabilities } from './probabilities';
import { clusterFindings } from './verdict/clusters';

const CLASSIFIED_DRAWS = 40;

/** Whether one chain's draws, taken alone, leave a cluster empty or cannot tell two apart. */
export function showsSpareCluster({ clusters }: Problem, mixture: Mixture, draws: Draws): boolean {
  const parameters = reportedDraws(mixture, draws).map((values, p) => ({
    ...mixture.parameters[p],
    mean: mean(values),
    sd: Math.sqrt(variance(values)),
  }));
  const probabilities = meanProbabilities(mixture, spreadStates([draws], CLASSIFIED_DRAWS));
  const findings = clusterFindings({ clusters, labelSets: mixture.labelSets, probabilities, parameters });
  return findings.some(({ level }) => level === 'bad');
}
