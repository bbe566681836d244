import {
  objectOf,
  positive,
  positiveOption,
  wishartScale,
  within,
  type ModelDeclaration,
  type OptionSet,
  type ValuesOf,
} from '../../analysis/option';
import { z } from '../../analysis/zod';

const ordinal = z.string().regex(/^[1-9]\d*$/, 'Use the number of the cluster or wave, counted from 1.');
const FIXED = 'The deviant cluster is fixed, not estimated.';

/** These may be given for all clusters, for a wave or for one cluster, so the models place their fields themselves. */
export const normalPrior = {
  center: {
    schema: z.union([z.number(), z.array(z.number())]),
    label: 'Centre',
    help: "Where a cluster's means are expected to lie.",
    detail: 'A number holds for every variable.',
  },
  centerWeight: {
    ...positiveOption('Weight of the centre', 'How many units the centre is worth.'),
    isHidden: true,
  },
  df: {
    ...positiveOption('Degrees of freedom', 'More hold the covariances closer to their prior mean.'),
    isHidden: true,
  },
  scale: {
    schema: wishartScale,
    label: 'Scale matrix',
    help: 'The prior mean of a covariance matrix is this over (degrees of freedom − variables − 1).',
    detail: 'A number means that times the identity.',
  },
} satisfies OptionSet;

export const clusterPrior = {
  ...normalPrior,
  size: positiveOption('Size', 'As if it had this many members before the data.'),
};

export const stagePriorOptions = {
  ...normalPrior,
  clusters: {
    schema: z.record(ordinal, objectOf(clusterPrior)),
    label: 'Priors of single clusters',
    help: 'By their number.',
  },
  deviantRanges: {
    schema: z.array(z.tuple([z.number(), z.number()])),
    label: 'Ranges of the deviant cluster',
    help: FIXED,
    detail: 'The lowest and highest value of each variable, where it is uniform.',
  },
  deviantCenter: { schema: z.array(z.number()), label: 'Means of the deviant cluster', help: FIXED },
  deviantSd: { schema: z.array(positive), label: 'Standard deviations of the deviant cluster', help: FIXED },
} satisfies OptionSet;

const mixture = {
  deviant: {
    schema: z.enum(['uniform', 'normal']),
    label: 'Cases that fit no pattern',
    help: 'A deviant cluster collects them, so that they do not distort the others.',
    isMain: true,
    choices: [
      { label: 'No deviant cluster' },
      { value: 'uniform', label: 'Deviant cluster, uniform' },
      { value: 'normal', label: 'Deviant cluster, a wide normal' },
    ],
  },
  covariance: {
    schema: z.enum(['full', 'diagonal', 'shared', 'shared-diagonal']),
    default: 'full',
    label: 'Covariances',
    help: 'Simpler forms suit small samples. Diagonal means no correlations within a cluster.',
    choices: [
      { value: 'full', label: 'Full, one for each cluster' },
      { value: 'diagonal', label: 'Diagonal, one for each cluster' },
      { value: 'shared', label: 'Full, shared by all clusters' },
      { value: 'shared-diagonal', label: 'Diagonal, shared by all clusters' },
    ],
  },
  completeCases: {
    schema: z.boolean(),
    label: 'Complete cases only',
    help: 'Leaves out every unit with a missing value. Otherwise gaps are imputed.',
  },
  ...within('prior', stagePriorOptions),
} satisfies OptionSet;

export const GAUSSIAN = {
  name: 'gaussian',
  question: 'Which kinds of profile are there?',
  title: 'Gaussian mixture',
  kind: 'profiles',
  time: 'none',
  options: mixture,
} as const satisfies ModelDeclaration;

export const LONGITUDINAL = {
  name: 'longitudinal',
  question: 'Which profiles are there at each wave, and who moves between them?',
  title: 'Longitudinal Gaussian mixture',
  kind: 'profiles',
  time: 'waves',
  options: {
    sameClusters: {
      schema: z.boolean(),
      default: false,
      label: 'The same clusters at every wave',
      help: 'A cluster then means one thing throughout, and only its members change.',
      isMain: true,
    },
    ...mixture,
    'prior.move': positiveOption(
      'Moves between waves',
      'As if this many units had made each move before the data.',
      1,
    ),
    'prior.stay': positiveOption(
      'Staying in a cluster',
      'The same for staying. Left empty, it is that of a move.',
    ),
    'prior.waves': {
      schema: z.record(
        ordinal,
        objectOf(stagePriorOptions).extend({ moves: z.array(z.array(positive)).optional() }),
      ),
      label: 'Priors of single waves',
      help: 'By their number.',
      detail:
        '`moves` holds the Dirichlet parameter of each move to the next wave, with a row for each cluster.',
    },
  },
} as const satisfies ModelDeclaration;

export type CovarianceForm = z.infer<typeof mixture.covariance.schema>;
export type GivenNormalPrior = ValuesOf<typeof normalPrior>;
export type GivenWavePrior = ValuesOf<typeof stagePriorOptions>;

export function formOf(covariance: CovarianceForm = 'full'): { shared: boolean; diagonal: boolean } {
  return { shared: covariance.startsWith('shared'), diagonal: covariance.endsWith('diagonal') };
}
