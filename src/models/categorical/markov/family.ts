import type { Analysis, Prior } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import { listed } from '../../../text/wording';
import type { Family } from '../../family';
import { checkOptions, checkPriorMatrix } from '../check-options';
import { checkMoves } from '../check-moves';
import { hasNeighbours, neighbourMatrix } from '../matrices';
import { Moves } from '../moves';
import { matrixInWords, SHARED_KEYS, sharedMethods } from '../options';
import { unusableUnits } from '../unusable';
import { MarkovModel } from './model';
import { completePrior, DEFAULT_PRIOR } from './prior';
import { markovSettings } from './settings';

/** The size of the imaginary sample in Pamminger & Tüchler (2011, appendix A). */
const NEIGHBOUR_STRENGTH = 10;

function only(prior: Prior): Analysis {
  return { prior: { stay: undefined, move: undefined, transitions: undefined, ...prior } };
}

function chainMethods({ order, varyBy, breaks, gaps, plain }: Analysis): string[] {
  const conditioned = order === 2 ? 'first two states' : 'first state';
  return [
    `Units were clustered by Markov chain clustering (Frühwirth-Schnatter & Pamminger 2009): the members of a cluster share a ${order === 2 && !plain ? 'second' : 'first'}-order Markov chain, and the likelihood conditions on the ${conditioned} of each series.`,
    !plain &&
      varyBy !== undefined &&
      `Each cluster had a transition matrix for each value of ${varyBy}, taken in the period that a move starts from.`,
    !plain && breaks?.length && `The transition matrices changed for moves that start in ${listed(breaks)}.`,
    gaps !== 'impute'
      ? 'Only moves between adjacent periods were counted.'
      : plain
        ? 'The state after a gap followed from the state before it by one further matrix, common to all clusters, with a uniform prior.'
        : 'Gaps were taken as missing at random, and imputed by forward filtering and backward sampling.',
  ].filter((sentence) => typeof sentence === 'string');
}

function priorMethods({ transitions, stay, move }: Prior): string {
  const parameters = transitions
    ? matrixInWords(transitions)
    : `${stay} on the diagonal and ${move} elsewhere`;
  return `The rows of the matrices had independent Dirichlet priors with parameters ${parameters}, and were drawn by Gibbs sampling with overrelaxation.`;
}

export const markov: Family<StatePanel> = {
  name: 'markov',
  question: 'Which kinds of movement between states are there?',
  title: 'Markov chain clustering',
  takesWeights: true,
  keys: [
    ...SHARED_KEYS,
    'order',
    'varyBy',
    'breaks',
    'gaps',
    'plain',
    'prior.stay',
    'prior.move',
    'prior.transitions',
  ],
  unusable: unusableUnits,

  complete(panel, analysis) {
    checkOptions(panel, analysis);
    checkPriorMatrix(panel, analysis, 'transitions');
    checkMoves(new Moves(panel, analysis), analysis);
    return { ...analysis, prior: completePrior(analysis.prior) };
  },

  build: (panel, analysis, clusters) => new MarkovModel(panel, analysis, clusters as number),
  settings: markovSettings,

  presets(panel) {
    const neighbours = {
      label: 'Pamminger & Tüchler (2011)',
      help: 'Ten imaginary moves from each state, of which most stay and most others go to a neighbouring state.',
      change: only({
        transitions: neighbourMatrix(panel.states.length).map((row) =>
          row.map((p) => p * NEIGHBOUR_STRENGTH),
        ),
      }),
    };
    return [
      {
        label: 'Frühwirth-Schnatter & Pamminger (2009)',
        help: 'The default: staying counts 2 and each move 1.',
        change: only(DEFAULT_PRIOR),
      },
      ...(hasNeighbours(panel) ? [neighbours] : []),
      {
        label: 'Uniform',
        help: 'Every matrix is as likely as any other.',
        change: only({ stay: 1, move: 1 }),
      },
      {
        label: 'Jeffreys',
        help: 'Half a count in each cell, which lets rare moves stay rare.',
        change: only({ stay: 0.5, move: 0.5 }),
      },
    ];
  },

  methods: (analysis) =>
    [...chainMethods(analysis), priorMethods(analysis.prior), ...sharedMethods(analysis)].join(' '),
};
