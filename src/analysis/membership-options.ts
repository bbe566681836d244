import { z } from './zod';

const positive = z.number().positive();

/** The prior of what all models share: the clusters' sizes, or the logit that replaces them. */
export const membershipPrior = {
  size: positive.optional().describe("Dirichlet parameter of each cluster's size."),
  deviantSize: positive.optional().describe('Dirichlet parameter of the deviant cluster.'),
  logitVariance: positive
    .optional()
    .describe(
      "Prior variance of a logit coefficient between two clusters, on the data's own scale. It replaces the standardised default.",
    ),
  logitStandardVariance: positive
    .optional()
    .describe('Without logitVariance: the same variance, for terms standardised by logitScales.'),
  logitScales: z
    .array(z.strictObject({ term: z.string(), center: z.number(), scale: positive }))
    .optional()
    .describe('How each term is standardised for the default prior. Found from the data where not given.'),
  logitForm: z
    .enum(['symmetric', 'baseline'])
    .optional()
    .describe(
      'symmetric: the variance holds between any two clusters. baseline: coefficients against one cluster are independent, as in the papers.',
    ),
};
