import { z } from 'zod';

const positive = z.number().positive();

/** The keys of an analysis that belong to `markov` and `dirichlet`. */
export const categoricalOptions = {};

export const categoricalPrior = {
  stay: positive.optional().describe('Dirichlet parameter on the diagonal of a transition matrix.'),
  move: positive.optional().describe('Dirichlet parameter off the diagonal, or of every move between waves.'),
};

/** The column whose value in each period picks the transition matrix, if there is one. */
export function stratumColumn(_analysis: object): string | undefined {
  return undefined;
}
