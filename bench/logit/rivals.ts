// The samplers that the logit's own was measured against. All work on distinct sparse rows, as it does.
import { cholesky, solveLower, solveUpper } from '../../src/math/linear-algebra';
import type { Random } from '../../src/math/random';
import type { LogitLikelihood } from '../../src/models/membership/logit/likelihood';
import { Approximation } from '../../src/models/membership/logit/mode';
import type { LogitPrior } from '../../src/models/membership/logit/prior';
import type { Latent } from './latent';

export interface Target {
  likelihood: LogitLikelihood;
  prior: LogitPrior;
  clusterOf: Uint8Array;
  mode: Float64Array;
}

export type Update = (state: Float64Array, random: Random) => void;

/** Gibbs, one cluster after another, each against all the others. */
export function augmented({ likelihood, prior, clusterOf }: Target, latent: Latent): Update {
  const { columns, size, design } = likelihood;
  const { terms, rows, offsets, termAt, values, rowOfUnit } = design;
  const priorPrecision = new Float64Array(size * size);
  prior.addPrecision(priorPrecision);
  const [logOdds, precisions, pulls] = [0, 1, 2].map(() => new Float64Array(rows));

  const drawCluster = (state: Float64Array, k: number, random: Random): void => {
    const first = (k - 1) * terms;
    const logs = likelihood.logProbabilities(state);
    for (let row = 0; row < rows; row++)
      logOdds[row] = logs[row * columns + k] - Math.log(-Math.expm1(logs[row * columns + k]));
    precisions.fill(0);
    pulls.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const row = rowOfUnit[unit];
      const [precision, pull] = latent(logOdds[row], clusterOf[unit] === k, random);
      precisions[row] += precision;
      pulls[row] += pull - precision * logOdds[row];
    }
    // The normal regression is solved for the change in the coefficients, in which the offsets cancel.
    const gradient = new Float64Array(size);
    prior.logDensity(state, gradient);
    const change = gradient.subarray(first, first + terms);
    const root = new Float64Array(terms * terms).map(
      (_, at) => priorPrecision[(first + Math.floor(at / terms)) * size + first + (at % terms)],
    );
    for (let row = 0; row < rows; row++)
      for (let a = offsets[row]; a < offsets[row + 1]; a++) {
        change[termAt[a]] += values[a] * pulls[row];
        for (let b = offsets[row]; b <= a; b++)
          root[termAt[a] * terms + termAt[b]] += precisions[row] * values[a] * values[b];
      }
    cholesky(root, terms, root);
    solveLower(root, terms, change);
    for (let j = 0; j < terms; j++) change[j] += random.normal();
    solveUpper(root, terms, change);
    for (let j = 0; j < terms; j++) state[first + j] += change[j];
  };
  return (state, random) => {
    for (let k = 1; k < columns; k++) drawCluster(state, k, random);
  };
}

/** Metropolis on all coefficients, with the curvature at the mode and the step of Roberts, Gelman & Gilks (1997). */
export function randomWalk({ likelihood, prior, clusterOf, mode }: Target): Update {
  const { size } = likelihood;
  const { root } = new Approximation(likelihood, prior, mode);
  const [totals, gradient, proposal] = [0, 1, 2].map(() => new Float64Array(size));
  const heightAt = (state: Float64Array): number =>
    likelihood.logDensity(state, totals, gradient) + prior.logDensity(state);
  return (state, random) => {
    likelihood.totals(clusterOf, totals);
    for (let i = 0; i < size; i++) proposal[i] = (2.38 / Math.sqrt(size)) * random.normal();
    solveUpper(root, size, proposal);
    for (let i = 0; i < size; i++) proposal[i] += state[i];
    if (Math.log(random.uniform()) + heightAt(state) < heightAt(proposal)) state.set(proposal);
  };
}
