import { positive, positiveOption, type OptionSet } from './option';
import { z } from './zod';

// The prior of what all models share: the clusters' sizes, or the logit that replaces them.

export const sizeOptions = {
  'prior.size': positiveOption(
    'Cluster size',
    'As if each cluster had this many members before the data. Small values let clusters empty.',
    4,
  ),
};

export const deviantSizeOptions = {
  'prior.deviantSize': positiveOption(
    'Deviant cluster size',
    'As if the deviant cluster had this many members before the data.',
    1,
  ),
};

export const logitOptions = {
  'prior.logitStandardVariance': {
    schema: positive,
    // One standard deviation of a covariate rarely multiplies the odds by more than e⁴, about 55.
    default: 4,
    label: 'Variance of standardised covariate effects',
    help: 'Of the change in log odds for one standard deviation of a covariate, or for a category.',
    replacedBy: 'prior.logitVariance',
  },
  'prior.logitScales': {
    schema: z.array(z.strictObject({ term: z.string(), center: z.number(), scale: positive })),
    label: 'How each term is standardised',
    help: 'Found from the data where not given.',
    replacedBy: 'prior.logitVariance',
  },
  'prior.logitVariance': positiveOption(
    'Variance of covariate effects in their own units',
    'Leave it empty to adapt to the covariates. The papers use 1.',
  ),
  'prior.logitForm': {
    schema: z.enum(['symmetric', 'baseline']),
    default: 'symmetric',
    label: 'Form of the prior on covariate effects',
    help: 'Symmetric gives every pair of clusters the same variance.',
    detail: '`baseline` makes the coefficients against one cluster independent, as in the papers.',
    choices: [
      { value: 'symmetric', label: 'Symmetric' },
      { value: 'baseline', label: 'Against a baseline, as in the papers' },
    ],
  },
} satisfies OptionSet;
