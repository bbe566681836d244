import type { Random } from './random';
import { logGamma, logSumExp } from './special';

// A parameter of 0 marks an outcome that cannot happen: its log probability is -Infinity.

/** Writes the logs of a Dirichlet draw, from `offset` on. */
export function drawLogDirichlet(
  parameters: ArrayLike<number>,
  random: Random,
  into: Float64Array,
  offset = 0,
): void {
  const count = parameters.length;
  for (let k = 0; k < count; k++)
    into[offset + k] = parameters[k] > 0 ? random.logGamma(parameters[k]) : -Infinity;
  const logTotal = logSumExp(into, offset, count);
  for (let k = 0; k < count; k++) into[offset + k] -= logTotal;
}

/** The log of the multivariate beta function, which normalises the Dirichlet density. */
export function logBeta(parameters: ArrayLike<number>): number {
  let total = 0;
  let sum = 0;
  for (let k = 0; k < parameters.length; k++)
    if (parameters[k] > 0) {
      total += parameters[k];
      sum += logGamma(parameters[k]);
    }
  return sum - logGamma(total);
}

/** The density of probabilities that are given as logs, from `offset` on. */
export function logDirichletDensity(parameters: ArrayLike<number>, logs: Float64Array, offset = 0): number {
  let sum = -logBeta(parameters);
  for (let k = 0; k < parameters.length; k++)
    if (parameters[k] > 0) sum += (parameters[k] - 1) * logs[offset + k];
  return sum;
}
