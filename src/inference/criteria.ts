// Frühwirth-Schnatter & Pamminger (2009, §4).
import type { PenalisedCriteria } from '../analysis/result';
import { mean, variance } from '../math/estimate';
import type { Domain } from '../models/domain';
import type { Mixture } from '../models/mixture';
import { meanProbabilities } from './probabilities';

function dimensionOf(domain: Domain): number {
  if (domain.kind === 'covariance') return (domain.size * (domain.size + 1)) / 2;
  if (domain.kind === 'binaryPath') return 0;
  return domain.kind === 'logSimplex' ? Math.max(0, domain.at.length - 1) : domain.at.length;
}

export function freeParameters({ domains }: Mixture): number {
  return domains.reduce((sum, domain) => sum + dimensionOf(domain), 0);
}

/** The weighted sum over units, and over label sets, of a function of a unit's probabilities. */
function sumOverUnits(
  { panel, labelSets }: Mixture,
  probabilities: Float32Array[],
  ofUnit: (values: Float32Array, at: number, columns: number) => number,
): number {
  let sum = 0;
  probabilities.forEach((values, set) => {
    const columns = labelSets[set].kinds.length;
    for (let unit = 0; unit < panel.units; unit++)
      sum += (panel.weights?.[unit] ?? 1) * ofUnit(values, unit * columns, columns);
  });
  return sum;
}

function entropyOf(values: Float32Array, at: number, columns: number): number {
  let entropy = 0;
  for (let k = at; k < at + columns; k++) if (values[k] > 0) entropy -= values[k] * Math.log(values[k]);
  return entropy;
}

function logOfLargest(values: Float32Array, at: number, columns: number): number {
  let largest = 0;
  for (let k = at; k < at + columns; k++) if (values[k] > largest) largest = values[k];
  return Math.log(largest);
}

/** `best` holds a chain's draws of the highest likelihood, the highest first; AWE's maximum is sought among them. */
export function penalisedCriteria(
  mixture: Mixture,
  best: Float64Array[],
  meanLogLikelihood: number,
): PenalisedCriteria {
  let maxLogLikelihood = NaN;
  let entropy = NaN;
  let complete = -Infinity;
  meanProbabilities(mixture, best, (probabilities, logLikelihood) => {
    if (Number.isNaN(maxLogLikelihood))
      [maxLogLikelihood, entropy] = [logLikelihood, sumOverUnits(mixture, probabilities, entropyOf)];
    complete = Math.max(complete, logLikelihood + sumOverUnits(mixture, probabilities, logOfLargest));
  });
  const parameters = freeParameters(mixture);
  const logUnits = Math.log(mixture.panel.units);
  const bic = -2 * maxLogLikelihood + parameters * logUnits;
  return {
    meanLogLikelihood,
    maxLogLikelihood,
    aic: -2 * maxLogLikelihood + 2 * parameters,
    bic,
    icl: bic + 2 * entropy,
    awe: -2 * complete + 2 * parameters * (1.5 + logUnits),
    clc: -2 * maxLogLikelihood + 2 * entropy,
    entropy,
  };
}

/** The criteria at the best draw of any chain. */
export function pooledCriteria(byChain: PenalisedCriteria[]): PenalisedCriteria {
  return {
    ...byChain.reduce((a, b) => (b.maxLogLikelihood > a.maxLogLikelihood ? b : a)),
    meanLogLikelihood: mean(byChain.map((criteria) => criteria.meanLogLikelihood)),
    awe: Math.min(...byChain.map((criteria) => criteria.awe)),
  };
}

/** With half the deviance's variance as the effective number of parameters, which no relabelling changes. */
export function devianceInformation(logLikelihoods: Float64Array): number {
  return -2 * mean(logLikelihoods) + 2 * variance(logLikelihoods);
}
