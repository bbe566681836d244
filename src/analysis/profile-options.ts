import { z } from './zod';

const positive = z.number().positive();
const ordinal = z.string().regex(/^[1-9]\d*$/, 'Use the number of the cluster or wave, counted from 1.');

/** The keys of an analysis that belong to `gaussian` and `longitudinal`. */
export const profileOptions = {
  deviant: z.enum(['uniform', 'normal']).optional().describe('Adds a cluster for cases that fit no pattern.'),
  covariance: z
    .enum(['full', 'diagonal', 'shared', 'shared-diagonal'])
    .optional()
    .describe('Whether each cluster has a covariance matrix of its own, and whether it holds correlations.'),
  sameClusters: z.boolean().optional().describe('One set of clusters for all waves.'),
  completeCases: z.boolean().optional().describe('Leaves out every unit that has a missing value.'),
};

const normalPrior = z.strictObject({
  center: z
    .union([z.number(), z.array(z.number())])
    .optional()
    .describe("Prior mean of a cluster's means; a number holds for every variable."),
  centerWeight: positive.optional().describe('How many units the centre is worth.'),
  df: positive.optional().describe('Degrees of freedom of the inverse Wishart prior.'),
  scale: z
    .union([positive, z.array(z.array(z.number()))])
    .optional()
    .describe('Scale matrix of the inverse Wishart prior; a number means that times the identity.'),
});

const clusterPrior = normalPrior.extend({
  size: positive.optional().describe("Dirichlet parameter of this cluster's size."),
});

const wavePrior = normalPrior.extend({
  clusters: z.record(ordinal, clusterPrior).optional().describe('Priors of single clusters, by number.'),
  deviantRanges: z
    .array(z.tuple([z.number(), z.number()]))
    .optional()
    .describe('Lowest and highest value of each variable in the uniform deviant cluster.'),
  deviantCenter: z.array(z.number()).optional().describe('Means of the normal deviant cluster.'),
  deviantSd: z.array(positive).optional().describe('Standard deviations of the normal deviant cluster.'),
});

export const profilePrior = {
  ...wavePrior.shape,
  waves: z
    .record(
      ordinal,
      wavePrior.extend({
        moves: z
          .array(z.array(positive))
          .optional()
          .describe('Dirichlet parameter of each move to the next wave, with a row for each cluster.'),
      }),
    )
    .optional()
    .describe('Priors of single waves, by number.'),
};

export type CovarianceForm = NonNullable<z.infer<typeof profileOptions.covariance>>;
export type GivenNormalPrior = z.infer<typeof normalPrior>;
export type GivenWavePrior = z.infer<typeof wavePrior>;

/** The Dirichlet parameter of each cluster of the first wave that has one of its own. */
export function ownSizes(
  prior: GivenWavePrior & { waves?: Record<string, GivenWavePrior> },
): (number | undefined)[] {
  const sizes: (number | undefined)[] = [];
  for (const [cluster, { size }] of Object.entries(prior.waves?.[1]?.clusters ?? prior.clusters ?? {}))
    sizes[Number(cluster) - 1] = size;
  return sizes;
}
