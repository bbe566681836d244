import { positive, positiveOption, type ModelDeclaration } from '../../analysis/option';
import { z } from '../../analysis/zod';
import { INTERCEPT, RANDOM_EFFECTS } from '../series/options';

/** The terms of time, by their power. */
export const POWERS = [INTERCEPT, '(time)', '(time)^2', '(time)^3'];
export const SPLINE = '(spline)';

export const isTimeTerm = (term: string): boolean => term === SPLINE || POWERS.includes(term);

export const DISTRIBUTION_NAMES = {
  normal: 'Normal',
  'log-normal': 'Log-normal',
  poisson: 'Poisson',
  'negative-binomial': 'Negative binomial',
  binary: 'Binary',
  ordinal: 'Ordinal',
};

export type DistributionName = keyof typeof DISTRIBUTION_NAMES;

const names = z.array(z.string()).optional();

const terms = z.strictObject({
  cluster: names.describe(
    'Terms with a coefficient for each cluster: "(intercept)" or a column. In time series also "lag1", "lag2" or "lag1(column)"; in trajectories "(time)", "(time)^2", "(time)^3" or "(spline)".',
  ),
  pooled: names.describe('Terms with one coefficient for all units.'),
  random: names.describe(
    'In trajectories, the terms in which each unit deviates from its cluster: "(intercept)" and "(time)".',
  ),
});

const censor = z.strictObject({
  min: z.number().optional().describe('The floor.'),
  max: z.number().optional().describe('The ceiling.'),
});

export type Censor = z.infer<typeof censor>;

/** One value for all outcomes, or a list with one for each. */
const byOutcome = <Schema extends z.ZodType>(schema: Schema): z.ZodUnion<[Schema, z.ZodArray<Schema>]> =>
  z.union([schema, z.array(schema).min(1)]);

const FOR_EACH = 'With several outcomes, also a list with one for each.';

const outcomePrior = z.strictObject({
  outcome: z.string().describe('Its name.'),
  center: z.number().optional().describe("The prior mean of a cluster's level, on the scale of the link."),
  sd: positive
    .optional()
    .describe("On that scale. A level's prior standard deviation is twice this, and a slope's is this."),
  varianceScale: positive.optional().describe("Of the error variance's inverse gamma prior."),
});

const columnPrior = z.strictObject({
  column: z.string().describe('Its name.'),
  center: z.number().describe('Its typical value, at which the curves are drawn.'),
  sd: positive.describe('Its standard deviation.'),
});

const { options: shared } = RANDOM_EFFECTS;

export const TRAJECTORY = {
  name: 'trajectory',
  question: 'Which units follow the same curve over time?',
  title: 'Group-based trajectories and growth mixtures',
  kind: 'curves',
  time: 'real',
  options: {
    distribution: {
      schema: byOutcome(z.enum(Object.keys(DISTRIBUTION_NAMES) as [DistributionName])),
      label: 'Type of outcome',
      help: 'How the values scatter around the curve. Left alone, it is guessed from them.',
      detail: `Log-normal, Poisson and negative binomial have a log link, binary and ordinal a logit link. ${FOR_EACH}`,
      isMain: true,
    },
    terms: {
      schema: terms,
      label: 'Terms',
      help: "What the curve depends on. An effect is either each cluster's own or pooled, the same for all.",
      columns: (byRole: z.infer<typeof terms>) =>
        [...(byRole.cluster ?? []), ...(byRole.pooled ?? [])].filter((term) => !isTimeTerm(term)),
    },
    knots: {
      schema: z.array(z.number()).min(3).max(12),
      label: 'Knots',
      help: 'The times at which the pieces of the spline meet, with its two ends. Beyond those it runs straight.',
    },
    censor: {
      schema: byOutcome(censor),
      label: 'Floor and ceiling',
      help: 'A normal value at or beyond one of these counts as "at least that far".',
      detail: `They are guessed only where the distribution is; \`{}\` means none. ${FOR_EACH}`,
    },
    zeroInflated: {
      schema: byOutcome(z.boolean()),
      label: 'Extra zeros',
      help: 'In each cluster, a share of the counts is zero whatever the curve says.',
      detail: FOR_EACH,
    },
    exposure: {
      schema: z.string(),
      label: 'Exposure',
      help: 'A column with the time at risk, or the size, behind each count. The curves are then rates.',
      columns: (column: string) => [column],
    },
    outcomeValues: {
      schema: z.array(
        z.strictObject({
          outcome: z.string().describe('Its name.'),
          values: z
            .array(z.number())
            .min(2)
            .describe('From the lowest up. Words count by their place, from 0.'),
        }),
      ),
      label: 'Values of the scale',
      help: 'Those that a binary or ordinal outcome can take. Absent: those that it has.',
    },
    errorVariance: shared.errorVariance,
    ownCovariance: {
      schema: z.enum(['shared', 'cluster']),
      label: 'Spread of own levels and slopes',
      help: 'With one for each cluster, clusters also differ in how much their members vary.',
      choices: [
        { value: 'shared', label: 'One for all clusters' },
        { value: 'cluster', label: 'One for each cluster' },
      ],
    },
    'prior.coefficientSd': shared['prior.coefficientSd'],
    'prior.span': {
      schema: z.strictObject({
        from: z.number().describe('The first time.'),
        to: z.number().describe('The last.'),
      }),
      label: 'Span of time',
      help: 'Over which the default prior measures the level, slope and bends of a curve. Absent: that of the data.',
    },
    'prior.outcomes': {
      schema: z.array(outcomePrior),
      label: 'The prior of each outcome',
      help: 'What is absent adapts to the data.',
    },
    'prior.columns': {
      schema: z.array(columnPrior),
      label: 'The scale of each column among the terms',
      help: 'What is absent adapts to the data.',
    },
    'prior.varianceShape': positiveOption(
      shared['prior.varianceShape'].label,
      shared['prior.varianceShape'].help,
    ),
    'prior.varianceScale': shared['prior.varianceScale'],
    'prior.df': shared['prior.df'],
    'prior.scale': shared['prior.scale'],
  },
} as const satisfies ModelDeclaration;
