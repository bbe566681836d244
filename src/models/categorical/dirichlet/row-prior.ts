import type { Prior } from '../../../analysis/schema';
import type { Random } from '../../../math/random';
import { diagonalMatrix } from '../matrices';
import type { CollapsedRow } from './collapsed-row';
import type { RowLikelihood } from './row-likelihood';

/** Frühwirth-Schnatter & Pamminger (2009, §5.2). */
export const DEFAULT_PRIOR = { strength: 70, persistence: 0.7, shape: 1, rate: 1 };

/** The prior of one row's Dirichlet parameters, with the moves that suit it. A row holds its possible cells, as the state does. */
export interface RowPrior {
  readonly domain: 'whole' | 'real';
  /** The guessed probabilities of the possible cells. */
  readonly guess: number[];
  /** The Dirichlet parameter that an entry of the state stands for. */
  parameterOf(entry: number): number;
  /** The entry for a parameter, or for the nearest that the prior allows. */
  entryNear(parameter: number): number;
  draw(row: Float64Array, random: Random): void;
  logDensity(row: Float64Array): number;
  /** Metropolis moves that keep the row's posterior. */
  update(row: Float64Array, likelihood: RowLikelihood, random: Random): void;
  updateCollapsed?(row: Float64Array, likelihood: CollapsedRow, random: Random): void;
}

export function completePrior(given: Prior = {}): Prior {
  const { persistence, shape, rate, ...rest } = { ...DEFAULT_PRIOR, ...given };
  return { ...rest, ...(rest.guess ? {} : { persistence }), ...(rest.continuous ? {} : { shape, rate }) };
}

export function guessedMatrix(
  states: number,
  { guess, persistence = DEFAULT_PRIOR.persistence }: Prior,
): number[][] {
  return guess ?? diagonalMatrix(states, persistence, (1 - persistence) / (states - 1));
}

/** The rule of Metropolis. */
export function accepts(logRatio: number, random: Random): boolean {
  return logRatio >= 0 || random.uniform() < Math.exp(logRatio);
}
