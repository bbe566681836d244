import { projectAmounts } from '../../../simd/logit';
import type { LogitLikelihood } from './likelihood';
import { Approximation, findMode } from './mode';
import type { LogitPrior } from './prior';

const WIDER = 100;
const CLOSE = 1e-3;
/** In log odds. A separated effect grows by about the log of `WIDER`; one that the data pin down stays put. */
const LEAST_GROWTH = 2;
/** An effect that is merely shrunk keeps its curvature; a separated one loses nearly all. */
const LEAST_WIDENING = 16;

/**
 * The terms whose effects only the prior keeps finite, given each unit's probabilities of the clusters: those
 * that run away under a much wider prior. `steps` holds a typical change in each term.
 */
export function separatingTerms(
  likelihood: LogitLikelihood,
  prior: LogitPrior,
  probabilities: Float32Array,
  steps: number[],
): number[] {
  const { design, columns, size } = likelihood;
  const amounts = new Float64Array(design.rows * columns);
  design.rowOfUnit.forEach((row, unit) => {
    for (let k = 0; k < columns; k++)
      amounts[row * columns + k] += (design.weights?.[unit] ?? 1) * probabilities[unit * columns + k];
  });
  const totals = new Float64Array(size);
  projectAmounts(design, columns, amounts, totals);

  const modeUnder = (concave: LogitPrior, from: Float64Array): Approximation =>
    findMode(likelihood, concave, totals, new Approximation(likelihood, concave, from), CLOSE);
  const held = modeUnder(prior.symmetric(), new Float64Array(size));
  const freed = modeUnder(prior.symmetric(WIDER), held.centre);
  const runsAway = (at: number, step: number): boolean =>
    step * Math.abs(freed.centre[at] - held.centre[at]) > LEAST_GROWTH &&
    freed.varianceOf(at) > LEAST_WIDENING * held.varianceOf(at);
  return [...steps.keys()].filter((term) =>
    Array.from({ length: columns - 1 }, (_, k) => k * design.terms + term + 1).some((at) =>
      runsAway(at, steps[term]),
    ),
  );
}
