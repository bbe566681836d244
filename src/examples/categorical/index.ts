import type { Example } from '../example';
import { yearColumns } from './careers';

export const categoricalExamples: Example[] = [
  {
    id: 'wage-mobility',
    title: 'Wage careers',
    question: 'Which kinds of wage career are there?',
    source:
      'Simulated from the transition matrices of Frühwirth-Schnatter & Pamminger (2009, Table 1): 2,000 careers in wage categories 0 (no wage) to 5.',
    analysis: { model: 'markov', columns: { id: 'id', sequence: yearColumns(27) }, clusters: 4 },
    csv: async () => (await import('./wage-mobility')).wageMobilityCsv(),
  },
];
