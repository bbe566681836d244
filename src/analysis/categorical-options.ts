import { z } from './zod';

const positive = z.number().positive();
const matrix = z.array(z.array(z.number().nonnegative()));
/** A state or period. One that looks like a number may be written as one. */
const label = z.union([z.string(), z.number()]);

/** The keys of an analysis that belong to `markov` and `dirichlet`. */
export const categoricalOptions = {
  impossible: z
    .array(z.tuple([label, label]))
    .optional()
    .describe('Moves that cannot happen (structural zeros), each as [from, to].'),
  absorbing: z.array(label).optional().describe('States with no exit.'),
  stayers: z.boolean().optional().describe('The last of the clusters holds units that never change state.'),
  order: z
    .literal([1, 2])
    .optional()
    .describe('How many earlier states the next one depends on, in a `markov` model.'),
  varyBy: z
    .string()
    .optional()
    .describe('A column. Its value in the period that a move starts from picks the transition matrix.'),
  breaks: z
    .array(label)
    .optional()
    .describe('Periods. A new transition matrix holds for the moves that start in each, and later.'),
  gaps: z
    .enum(['skip', 'impute'])
    .optional()
    .describe('`skip` counts only moves between adjacent periods; `impute` fills gaps under the model.'),
  plain: z
    .boolean()
    .optional()
    .describe(
      'Fits one first-order matrix a cluster to the very observations that `order`, `varyBy`, `breaks` and `gaps` use, to compare with them.',
    ),
};

export const categoricalPrior = {
  stay: positive.optional().describe('Dirichlet parameter on the diagonal of a transition matrix.'),
  move: positive.optional().describe('Dirichlet parameter off the diagonal, or of every move between waves.'),
  transitions: matrix
    .optional()
    .describe('Dirichlet parameter of every cell, a row for each state. It replaces `stay` and `move`.'),
  strength: positive.optional().describe('Size of the imaginary sample behind the guessed matrix (N0).'),
  persistence: positive
    .lt(1)
    .optional()
    .describe('Diagonal of the guessed matrix; the rest of a row is even.'),
  guess: matrix.optional().describe('The whole guessed matrix. It replaces `persistence`.'),
  shape: positive.optional().describe('Shape (β) of the gamma factor that the cells of a row share.'),
  rate: positive.optional().describe('Rate (α) of the gamma factor that the cells of a row share.'),
  continuous: z
    .boolean()
    .optional()
    .describe('Independent gamma priors in place of whole numbers. They have no `shape` or `rate`.'),
};

/** The column whose value in each period picks the transition matrix, if there is one. */
export function stratumColumn(analysis: { varyBy?: string }): string | undefined {
  return analysis.varyBy;
}
