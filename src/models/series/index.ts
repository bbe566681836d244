import type { SeriesPanel } from '../../data/panel';
import type { Family } from '../family';
import { unusableSeries } from './checks';
import { completeSeries } from './defaults';
import { seriesMethods } from './methods';
import { RandomEffects } from './effects/random-effects';
import { Regression } from './regression';
import { seriesSettings } from './settings';
import { Switching } from './regimes/switching';

const KEYS = [
  'terms',
  'studentDf',
  'errorVariance',
  'conditionOn',
  'prior.coefficientSd',
  'prior.terms',
  'prior.varianceShape',
  'prior.varianceScale',
];

const common = {
  takesWeights: false,
  unusable: unusableSeries,
  complete: completeSeries,
  // Series overlap more than careers do: a third cluster is often more than the data can tell apart.
  defaultClusters: ({ units }: SeriesPanel) => Math.min(2, units),
  settings: seriesSettings,
  methods: seriesMethods,
};

export const seriesFamilies: Family<SeriesPanel>[] = [
  {
    ...common,
    name: 'regression',
    question: 'Which series share a level and the same dynamics?',
    title: 'Dynamic regression clustering',
    keys: KEYS,
    build: (panel, analysis, clusters) => new Regression(panel, analysis, Number(clusters)),
  },
  {
    ...common,
    name: 'switching',
    question: 'Which series go through good and bad times together?',
    title: 'Regime switching within clusters',
    keys: [...KEYS, 'prior.stay', 'prior.move'],
    build: (panel, analysis, clusters) => new Switching(panel, analysis, Number(clusters)),
  },
  {
    ...common,
    name: 'random-effects',
    question: 'Which series are alike, though each has dynamics of its own?',
    title: 'Random effects within clusters',
    keys: [...KEYS, 'prior.df', 'prior.scale'],
    build: (panel, analysis, clusters) => new RandomEffects(panel, analysis, Number(clusters)),
  },
];
