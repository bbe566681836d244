import { z } from './zod';
import { categoricalOptions, categoricalPrior } from './categorical-options';
import { dataOptions } from './data-options';
import { membershipPrior } from './membership-options';
import { MODEL_NAMES, type ModelName } from './model-names';
import { profileOptions, profilePrior } from './profile-options';
import { samplerSchema, type SamplerSettings } from './sampler-options';
import { seriesOptions, seriesPrior } from './series-options';

export const MAX_CLUSTERS = 30;

const count = z.int().min(1).max(MAX_CLUSTERS);

export const analysisSchema = z.strictObject({
  model: z.enum(MODEL_NAMES).optional().describe('The model. Absent: the first that suits the data.'),
  clusters: z
    .union([count, z.array(z.union([count, z.array(count).min(1)])).min(1)])
    .optional()
    .describe('A number of clusters, or a list of numbers to fit each. An item may give one count a wave.'),
  ...dataOptions,
  ...categoricalOptions,
  ...seriesOptions,
  ...profileOptions,
  prior: z
    .strictObject({ ...membershipPrior, ...categoricalPrior, ...seriesPrior, ...profilePrior })
    .optional(),
  sampler: samplerSchema.optional(),
});

/** Everything about a fit, as the user gives it. Whatever is absent is guessed or has a default. */
export type Analysis = z.infer<typeof analysisSchema>;
export type Prior = NonNullable<Analysis['prior']>;
export type Columns = NonNullable<Analysis['columns']>;

/** An analysis whose layout and model have been settled against a file. */
export type GuessedAnalysis = Analysis & { model: ModelName; columns: Columns };

/** An analysis with every guess and default filled in. Run again, it gives the same result. */
export type CompleteAnalysis = GuessedAnalysis & {
  clusters: NonNullable<Analysis['clusters']>;
  prior: Prior;
  sampler: SamplerSettings;
};

/** The clusters of one fit: a number, or one a wave. */
export type ClusterCount = number | number[];

export function clusterCounts({ clusters }: Pick<CompleteAnalysis, 'clusters'>): ClusterCount[] {
  return Array.isArray(clusters) ? clusters : [clusters];
}
