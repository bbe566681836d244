import type { Analysis, CompleteAnalysis, Prior } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import type { Family } from '../../family';
import type { Setting } from '../../setting';
import { checkMoves } from '../check-moves';
import { checkOptions, checkPriorMatrix } from '../check-options';
import { hasNeighbours, neighbourMatrix } from '../matrices';
import { Moves } from '../moves';
import {
  matrixInWords,
  priorMatrix,
  priorNumber,
  SHARED_KEYS,
  sharedMethods,
  sharedSettings,
} from '../options';
import { unusableUnits } from '../unusable';
import { DirichletModel } from './model';
import { completePrior, DEFAULT_PRIOR, guessedMatrix } from './row-prior';

const PRIOR_KEYS = ['strength', 'persistence', 'guess', 'shape', 'rate', 'continuous'];

function only(prior: Prior): Analysis {
  return { prior: { ...Object.fromEntries(PRIOR_KEYS.map((key) => [key, undefined])), ...prior } };
}

function settings(panel: StatePanel, { prior }: CompleteAnalysis): Setting[] {
  const factor = [
    priorNumber(
      'shape',
      'Shape',
      'Of the gamma factor that scales a whole row. Larger values hold the strength more firmly.',
    ),
    priorNumber('rate', 'Rate', 'Of that factor, whose mean is shape ÷ rate.'),
  ];
  return [
    ...sharedSettings(panel),
    priorNumber(
      'strength',
      'Strength',
      'The larger it is, the closer members are expected to lie to their cluster’s matrix.',
    ),
    ...(prior.guess
      ? []
      : [priorNumber('persistence', 'Persistence', 'The guessed chance of staying in a state.', 1)]),
    priorMatrix(
      'guess',
      'Guessed matrix',
      'A guess for every move, in place of one persistence. Each row is scaled to sum to 1.',
      panel.states,
      guessedMatrix(panel.states.length, prior),
    ),
    {
      kind: 'toggle',
      path: 'prior.continuous',
      section: 'prior',
      label: 'Continuous parameters',
      help: 'Independent gamma priors, in place of the paper’s prior on whole numbers.',
    },
    ...(prior.continuous ? [] : factor),
  ];
}

function priorMethods({ strength, persistence, guess, shape, rate, continuous }: Prior): string {
  const guessed = guess
    ? `with the rows ${matrixInWords(guess)}`
    : `with ${persistence} on the diagonal and the rest of each row even`;
  const prior = continuous
    ? `independent gamma priors with rate 1 and shapes N0 = ${strength} times a guessed matrix`
    : `a negative multinomial prior in each row, with N0 = ${strength}, α = ${rate}, β = ${shape} and a guessed matrix`;
  return `The Dirichlet parameters, less 1, had ${prior} ${guessed}. They were drawn by Metropolis moves of single cells and of whole rows, with the units’ own matrices integrated out.`;
}

export const dirichlet: Family<StatePanel> = {
  name: 'dirichlet',
  question: 'Which kinds of movement are there, if each unit also has ways of its own?',
  title: 'Dirichlet multinomial clustering',
  takesWeights: true,
  keys: [...SHARED_KEYS, ...PRIOR_KEYS.map((key) => `prior.${key}`)],
  unusable: unusableUnits,

  complete(panel, analysis) {
    checkOptions(panel, analysis);
    checkPriorMatrix(panel, analysis, 'guess');
    checkMoves(new Moves(panel, analysis), analysis);
    return { ...analysis, prior: completePrior(analysis.prior) };
  },

  build: (panel, analysis, clusters) => new DirichletModel(panel, analysis, clusters as number),
  settings,

  presets(panel) {
    const neighbours = {
      label: 'Neighbouring states',
      help: 'The guessed matrix of Pamminger & Tüchler (2011): most moves go to a neighbouring state.',
      change: only({ guess: neighbourMatrix(panel.states.length) }),
    };
    return [
      {
        label: 'Frühwirth-Schnatter & Pamminger (2009)',
        help: 'The default: whole numbers, with strength 70 and persistence 0.7.',
        change: only(DEFAULT_PRIOR),
      },
      {
        label: 'Continuous',
        help: 'The gamma prior that the same paper mentions. It holds the strength more firmly.',
        change: only({ continuous: true }),
      },
      ...(hasNeighbours(panel) ? [neighbours] : []),
    ];
  },

  methods: (analysis) =>
    [
      'Units were clustered by Dirichlet multinomial clustering (Frühwirth-Schnatter & Pamminger 2009): each unit follows a first-order Markov chain of its own, whose rows are Dirichlet with its cluster’s parameters. The likelihood conditions on the first state of each series, and only moves between adjacent periods were counted.',
      priorMethods(analysis.prior),
      ...sharedMethods(analysis),
    ].join(' '),
};
