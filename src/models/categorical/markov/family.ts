import type { StatePanel } from '../../../data/panel';
import type { Family } from '../../family';
import { unitsWithoutMoves } from '../unusable';
import { MarkovModel } from './model';
import { DEFAULT_PRIOR } from './prior';

export const markov: Family<StatePanel> = {
  name: 'markov',
  question: 'Which kinds of movement between states are there?',
  title: 'Markov chain clustering',
  takesWeights: true,
  keys: ['prior.stay', 'prior.move'],
  unusable: unitsWithoutMoves,
  complete: (_panel, analysis) => ({ ...analysis, prior: { ...DEFAULT_PRIOR, ...analysis.prior } }),
  build: (panel, analysis, clusters) => new MarkovModel(panel, analysis, clusters as number),
  settings: () => [],
  methods: ({ prior }) =>
    `Each cluster followed its own Markov chain (Frühwirth-Schnatter & Pamminger 2009), whose rows had Dirichlet priors with ${prior.stay} on the diagonal and ${prior.move} elsewhere.`,
};
