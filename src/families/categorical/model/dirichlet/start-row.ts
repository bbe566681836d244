import type { RowLikelihood } from './row-likelihood';
import type { RowPrior } from './row-prior';

const TOTALS = Array.from({ length: 40 }, (_, step) => 2 * 1.2 ** step);

/** Writes the pooled shares of the members' moves, scaled to the total under which the posterior is highest. */
export function startRow(row: Float64Array, prior: RowPrior, likelihood: RowLikelihood): void {
  const { moves, cells } = likelihood;
  const candidate = new Float64Array(cells);
  let best = -Infinity;
  for (const scale of TOTALS) {
    let total = 0;
    let score = 0;
    for (let k = 0; k < cells; k++) {
      candidate[k] = prior.entryNear((scale * (moves[k] + prior.guess[k])) / (moves[cells] + 1));
      const parameter = prior.parameterOf(candidate[k]);
      total += parameter;
      score += likelihood.term(k, parameter);
    }
    score += prior.logDensity(candidate) - likelihood.term(cells, total);
    if (score > best) {
      best = score;
      row.set(candidate);
    }
  }
}
