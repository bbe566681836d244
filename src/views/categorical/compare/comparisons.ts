import { mergeAnalysis } from '../../../analysis/merge';
import type { Analysis, CompleteAnalysis, Prior } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import type { Run } from '../../../inference/run';
import { isExtended } from '../../../models/categorical/markov/settings';
import { Moves } from '../../../models/categorical/moves';
import { foreignKeys } from '../../../models/complete';
import { familyOf } from '../../../models/registry';
import type { Comparison } from '../../view';

type Offer = ReturnType<Comparison['analyses']>[number];

const PRIOR_FACTOR = 4;

const changed = ({ analysis }: Run, label: string, change: Analysis): Offer => ({
  label,
  analysis: mergeAnalysis(analysis, change),
});

const isPlainMarkov = ({ analysis }: Run): boolean => analysis.model === 'markov' && !isExtended(analysis);

function scaled({ stay, move, transitions, strength }: Prior, factor: number): Prior {
  return {
    stay: stay && stay * factor,
    move: move && move * factor,
    transitions: transitions?.map((row) => row.map((count) => count * factor)),
    strength: strength && strength * factor,
  };
}

function asModel(analysis: CompleteAnalysis, model: 'markov' | 'dirichlet'): Offer {
  const foreign = foreignKeys({ ...analysis, model });
  const without = (part: object, prefix = ''): object =>
    Object.fromEntries(Object.entries(part).filter(([key]) => !foreign.includes(prefix + key)));
  return {
    label: familyOf(model).title,
    analysis: { ...without(analysis), model, prior: without(analysis.prior, 'prior.') },
  };
}

function hasGaps({ dataset, analysis }: Run): boolean {
  if (dataset?.panel.kind !== 'states') return false;
  const observations = (gaps: Analysis['gaps']): number =>
    new Moves(dataset.panel as StatePanel, { ...analysis, gaps }).observations();
  return observations('impute') > observations('skip');
}

export const comparisons: Comparison[] = [
  {
    id: 'prior',
    title: 'Check how much the prior matters',
    help: `Fits again with the prior of the transitions ${PRIOR_FACTOR} times weaker and stronger.`,
    analyses: (run) =>
      run.shape.kind === 'states'
        ? [
            changed(run, `Prior ${PRIOR_FACTOR} times weaker`, {
              prior: scaled(run.analysis.prior, 1 / PRIOR_FACTOR),
            }),
            changed(run, `Prior ${PRIOR_FACTOR} times stronger`, {
              prior: scaled(run.analysis.prior, PRIOR_FACTOR),
            }),
          ]
        : [],
  },
  {
    id: 'dirichlet',
    title: 'Let each unit have its own matrix',
    help: 'Fits Dirichlet multinomial clustering, to set beside this run by the criteria and cell by cell.',
    analyses: (run) => (isPlainMarkov(run) ? [asModel(run.analysis, 'dirichlet')] : []),
  },
  {
    id: 'markov',
    title: 'Let all members share their cluster’s matrix',
    help: 'Fits Markov chain clustering, to set beside this run by the criteria and cell by cell.',
    analyses: ({ analysis }) => (analysis.model === 'dirichlet' ? [asModel(analysis, 'markov')] : []),
  },
  {
    id: 'plain',
    title: 'Compare with the plain model',
    help: 'Fits one first-order matrix a cluster to the same observations, so that the criteria can be compared.',
    analyses: (run) =>
      isExtended(run.analysis) && !run.analysis.plain
        ? [changed(run, 'Plain model, same observations', { plain: true })]
        : [],
  },
  {
    id: 'second-order',
    title: 'Try a longer memory',
    help: 'Fits first-order and second-order chains, both to the moves that follow two known states.',
    analyses: (run) =>
      isPlainMarkov(run)
        ? [
            changed(run, 'First order, same observations', { order: 2, plain: true }),
            changed(run, 'Second order', { order: 2, plain: undefined }),
          ]
        : [],
  },
  {
    id: 'imputed-gaps',
    title: 'Try imputing the gaps',
    help: 'Fits with the gaps imputed, and with the states after them explained apart from the clusters.',
    analyses: (run) =>
      isPlainMarkov(run) && hasGaps(run)
        ? [
            changed(run, 'Gaps set apart, same observations', { gaps: 'impute', plain: true }),
            changed(run, 'Gaps imputed', { gaps: 'impute', plain: undefined }),
          ]
        : [],
  },
];
