import type { Analysis, CompleteAnalysis } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import type { Setting } from '../../setting';
import { priorMatrix, priorNumber, sharedSettings } from '../options';
import { priorCounts } from './prior';

export function isExtended({ order, varyBy, breaks, gaps }: Analysis): boolean {
  return order === 2 || varyBy !== undefined || Boolean(breaks?.length) || gaps === 'impute';
}

function extensionSettings({ periods }: StatePanel, columns: { name: string }[]): Setting[] {
  return [
    {
      kind: 'choice',
      path: 'order',
      section: 'options',
      label: 'The next state depends on',
      help: 'A longer memory needs more data: each cluster gets a matrix for every earlier state.',
      options: [{ label: 'The present state' }, { value: 2, label: 'The last two states (second order)' }],
    },
    {
      kind: 'choice',
      path: 'gaps',
      section: 'options',
      label: 'Gaps in a series',
      help: 'Imputing also learns from the states on either side of a gap. It assumes that values are missing at random.',
      options: [
        { label: 'Count only adjacent periods' },
        { value: 'impute', label: 'Impute under the model' },
      ],
    },
    {
      kind: 'choice',
      path: 'varyBy',
      section: 'options',
      label: 'Matrices differ by a column',
      help: 'Each cluster gets a matrix for each of its values, read in the period that a move starts from.',
      options: [{ label: 'No' }, ...columns.map(({ name }) => ({ value: name, label: name }))],
    },
    {
      kind: 'choices',
      path: 'breaks',
      section: 'options',
      label: 'Matrices change in',
      help: 'Each cluster gets a new matrix for the moves that start in a chosen period, and later.',
      options: periods.slice(1, -1).map((period) => ({ value: period, label: period })),
    },
  ];
}

const PLAIN: Setting = {
  kind: 'toggle',
  path: 'plain',
  section: 'options',
  label: 'Plain model, for comparison',
  help: 'Fits one first-order matrix a cluster to the very observations that the options above use.',
};

export function markovSettings(
  panel: StatePanel,
  analysis: CompleteAnalysis,
  columns: { name: string }[],
): Setting[] {
  const { prior } = analysis;
  const diagonal = [
    priorNumber('stay', 'Staying', 'As if each cluster had been seen to stay in each state this many times.'),
    priorNumber('move', 'Moving', 'As if each cluster had been seen to make each move this many times.'),
  ];
  return [
    ...extensionSettings(panel, columns),
    ...(isExtended(analysis) || analysis.plain ? [PLAIN] : []),
    ...sharedSettings(panel),
    ...(prior.transitions ? [] : diagonal),
    priorMatrix(
      'transitions',
      'Each move',
      'Such a count for every move, in place of one for staying and one for moving.',
      panel.states,
      priorCounts(panel.states.length, prior),
    ),
  ];
}
