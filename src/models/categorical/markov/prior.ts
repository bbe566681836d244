import type { Prior } from '../../../analysis/schema';
import { diagonalMatrix } from '../matrices';

/** Frühwirth-Schnatter & Pamminger (2009, §5.2). */
export const DEFAULT_PRIOR = { stay: 2, move: 1 };

export function completePrior({ stay, move, ...rest }: Prior = {}): Prior {
  return rest.transitions
    ? rest
    : { ...rest, stay: stay ?? DEFAULT_PRIOR.stay, move: move ?? DEFAULT_PRIOR.move };
}

/** The Dirichlet parameter of each move, before impossible ones are taken out. */
export function priorCounts(states: number, prior: Prior): number[][] {
  const { transitions, stay = DEFAULT_PRIOR.stay, move = DEFAULT_PRIOR.move } = prior;
  return transitions ?? diagonalMatrix(states, stay, move);
}
