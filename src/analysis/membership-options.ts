import { z } from 'zod';

const positive = z.number().positive();

/** The prior of what all models share: the clusters' sizes, or the logit that replaces them. */
export const membershipPrior = {
  size: positive.optional().describe("Dirichlet parameter of each cluster's size."),
  deviantSize: positive.optional().describe('Dirichlet parameter of the deviant cluster.'),
  logitVariance: positive.optional().describe('Prior variance of a logit coefficient between two clusters.'),
};
