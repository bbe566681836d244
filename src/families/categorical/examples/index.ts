import type { FIRST_STATE } from '../../../analysis/data-options';
import type { Example } from '../../example';
import { numberedColumns, yearColumns } from './careers';

/** Spelt out, as importing its value would put the whole schema on the first screen. */
const FIRST: typeof FIRST_STATE = '(first state)';

export const WOMENS_CAREERS: Example = {
  id: 'womens-careers',
  thumbnail: 'forest',
  title: 'Women’s careers, with covariates',
  question: 'Do children, age and kind of work explain which career a woman has?',
  source:
    'Simulated from the logit and the transition matrices of Pamminger & Tüchler (2011, Tables 2 and 3): 10,000 careers in wage categories 0 (no wage) to 5.',
  analysis: {
    model: 'markov',
    columns: {
      id: 'id',
      sequence: yearColumns(22),
      covariates: ['group', 'children', 'age', 'age^2', FIRST],
    },
    clusters: 3,
  },
  csv: async () => (await import('./womens-careers')).womensCareersCsv(),
};

export const categoricalExamples: Example[] = [
  {
    id: 'wage-mobility',
    thumbnail: 'balloons',
    title: 'Wage careers',
    question: 'Which kinds of wage career are there?',
    source:
      'Simulated from the transition matrices of Frühwirth-Schnatter & Pamminger (2009, Table 1): 2,000 careers in wage categories 0 (no wage) to 5.',
    analysis: { model: 'markov', columns: { id: 'id', sequence: yearColumns(27) }, clusters: 4 },
    csv: async () => (await import('./wage-mobility')).wageMobilityCsv(),
  },
  WOMENS_CAREERS,
  {
    id: 'brand-choice',
    thumbnail: 'halos',
    title: 'Brand choice',
    question: 'Which kinds of shopper are there, when each household has habits of its own?',
    source:
      'Simulated from three kinds of shopper of our own invention: 40 purchases by each of 800 households, among four brands.',
    analysis: {
      model: 'dirichlet',
      columns: { id: 'household', sequence: numberedColumns('purchase', 40, 1) },
      clusters: 3,
    },
    csv: async () => (await import('./brand-choice')).brandChoiceCsv(),
  },
];
