// Where a cluster has next to no members with some term, its coefficient has a wall on one side and only the
// prior on the other. No single curvature suits both, so it also gets a slice move (Neal 2003) of its own.
import type { Random } from '../../../math/random';
import { logAddExp } from '../../../math/special';
import { tallyOf } from '../../../samplers/acceptance';
import { sliceStep } from '../../../samplers/slice';
import type { Design } from '../../../simd/logit';
import type { Randomness } from '../../model';
import type { LogitLikelihood } from './likelihood';
import type { LogitPrior } from './prior';

/** A cell is thin with less information than so many members with the term's largest value would give. */
const FEW_MEMBERS = 8;
/** In prior standard deviations. */
const SLICE_WIDTH = 4;

/** A term, with the rows in which it is not 0 and its thin columns. */
export interface ThinTerm {
  term: number;
  columns: number[];
  rows: number[];
  values: number[];
}

function entriesOf(
  { rows, offsets, termAt, values }: Design,
  term: number,
): Pick<ThinTerm, 'rows' | 'values'> {
  const found = { rows: [] as number[], values: [] as number[] };
  for (let row = 0; row < rows; row++)
    for (let at = offsets[row]; at < offsets[row + 1]; at++)
      if (termAt[at] === term) {
        found.rows.push(row);
        found.values.push(values[at]);
      }
  return found;
}

export function thinTerms(likelihood: LogitLikelihood, state: Float64Array): ThinTerm[] {
  const { columns, design } = likelihood;
  const { terms, rows, offsets, termAt, values, rowWeights } = design;
  const logProbabilities = likelihood.logProbabilities(state);
  const information = Array.from({ length: terms }, () => new Float64Array(columns));
  const largest = new Float64Array(terms);
  for (let row = 0; row < rows; row++)
    for (let k = 0; k < columns; k++) {
      const expected = rowWeights[row] * Math.exp(logProbabilities[row * columns + k]);
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        const square = values[at] * values[at];
        information[termAt[at]][k] += expected * square;
        largest[termAt[at]] = Math.max(largest[termAt[at]], square);
      }
    }
  return information.flatMap((ofColumn, term) => {
    const thin = [...ofColumn.keys()].filter((k) => ofColumn[k] < FEW_MEMBERS * largest[term]);
    return thin.length > 0 ? [{ term, columns: thin, ...entriesOf(design, term) }] : [];
  });
}

/** One of the terms, or none so often that its moves cost about a quarter of a sweep at most. */
export function chooseThinTerm(terms: ThinTerm[], design: Design, random: Random): ThinTerm | null {
  if (terms.length === 0) return null;
  const chosen = terms[random.integer(terms.length)];
  const affordable = 20 + (design.rowOfUnit.length + 6 * design.rows) / 100;
  return random.uniform() * chosen.rows.length * chosen.columns.length < affordable ? chosen : null;
}

/** Moves each thin column's own coefficient of one term, reading only that term's rows. */
export function moveThinTerm(
  { term, columns: thin, rows, values }: ThinTerm,
  { likelihood, prior, totals }: { likelihood: LogitLikelihood; prior: LogitPrior; totals: Float64Array },
  state: Float64Array,
  chain: Randomness,
): void {
  const tally = tallyOf(chain, 'Effects in thin cells (slice)');
  const { columns } = likelihood;
  const { terms, rowWeights } = likelihood.design;
  const logProbabilities = likelihood.logProbabilities(state);
  const logOdds = new Float64Array(rows.length);
  const taken = new Float64Array(columns);
  const moved = state.slice();
  const later = Array.from({ length: columns - 1 }, (_, k) => k * terms + term);
  const width = (SLICE_WIDTH * Math.sqrt(prior.settings.variance)) / prior.settings.scales[term];

  for (const column of thin) {
    let total = column > 0 ? totals[later[column - 1]] : later.reduce((sum, at) => sum - totals[at], 0);
    rows.forEach((row, i) => {
      const logOf = (k: number): number => logProbabilities[row * columns + k] + taken[k] * values[i];
      let others = -Infinity;
      for (let k = 0; k < columns; k++) if (k !== column) others = logAddExp(others, logOf(k));
      logOdds[i] = logOf(column) - others;
      if (column === 0) total += rowWeights[row] * values[i];
    });
    const moveBy = (step: number): void => {
      moved.set(state);
      // The first column's coefficients are 0, so it moves as all the others move the other way.
      if (column === 0) for (const at of later) moved[at] -= step;
      else moved[later[column - 1]] += step;
    };
    const logDensity = (step: number): number => {
      moveBy(step);
      let sum = step * total + prior.logDensity(moved);
      for (let i = 0; i < rows.length; i++)
        sum -= rowWeights[rows[i]] * logAddExp(0, logOdds[i] + step * values[i]);
      return sum;
    };
    const here = logDensity(0);
    taken[column] = sliceStep((step) => logDensity(step) - here, { width }, chain.random, tally);
    moveBy(taken[column]);
    state.set(moved);
  }
}
