import type { Prior } from '../../../analysis/schema';

/** Frühwirth-Schnatter & Pamminger (2009, §5.2). */
export const DEFAULT_PRIOR = { stay: 2, move: 1 };

export function diagonalMatrix(states: number, diagonal: number, other: number): number[][] {
  const indices = [...Array(states).keys()];
  return indices.map((from) => indices.map((to) => (from === to ? diagonal : other)));
}

/** The Dirichlet parameter of each move, before impossible ones are taken out. */
export function priorCounts(states: number, prior: Prior): number[][] {
  const { transitions, stay = DEFAULT_PRIOR.stay, move = DEFAULT_PRIOR.move } = prior;
  return transitions ?? diagonalMatrix(states, stay, move);
}
