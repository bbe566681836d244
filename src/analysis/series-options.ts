import { z } from 'zod';

const terms = z.strictObject({
  cluster: z.array(z.string()).optional().describe('Regressors with a coefficient for each cluster.'),
  pooled: z.array(z.string()).optional().describe('Regressors with one coefficient for all units.'),
});

/** The keys of an analysis that belong to the three time-series models. */
export const seriesOptions = {
  terms: terms.optional(),
};

export const seriesPrior = {};

/** The columns of the file that the terms read. */
export function regressorColumns(analysis: { terms?: z.infer<typeof terms> }): string[] {
  const all = Object.values(analysis.terms ?? {}).flat();
  return [...new Set(all.filter((term) => term !== '(intercept)' && !/^lag\d+$/.test(term)))];
}
