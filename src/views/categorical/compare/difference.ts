import { clusterHead, formatShort, formatNumber, SIGN_COLORS } from '../../../figures';
import {
  conditionName,
  conditionsOf,
  matrixTable,
  stateBalloons,
  transitionMatrices,
  type Condition,
  type Matrix,
} from '../../sequences/matrices';
import type { Control, View, ViewContext } from '../../view';
import { isCategorical } from '../chains';
import { rivalsOf, type Rival } from './matching';

interface Difference {
  own: string;
  other: string;
  condition: Condition;
  matrices: Matrix<number>[];
}

const TITLE = 'Difference in transition probabilities';
const METHOD = 'Differences of posterior means, with the clusters of the two runs matched by their matrices.';

/** A run of the other model first, as Frühwirth-Schnatter & Pamminger (2009, Figure 5) compare. */
function rivalsInOrder(context: ViewContext): Rival[] {
  const isAlike = ({ run }: Rival): number => Number(run.analysis.model === context.run.analysis.model);
  return rivalsOf(context).sort((a, b) => isAlike(a) - isAlike(b));
}

function choice(key: string, label: string, options: { value: string; label: string }[]): Control[] {
  return options.length > 1 ? [{ kind: 'choice', key, label, initial: options[0].value, options }] : [];
}

export const difference: View<Difference> = {
  id: 'transition-difference',
  title: TITLE,
  tab: 'compare',
  rank: 10,
  help: 'A filled circle is a move that this run finds likelier than the other does; an open one, less likely.',
  applies: (context) => isCategorical(context) && rivalsOf(context).length > 0,
  controls: (context) => [
    ...choice(
      'run',
      'Against',
      rivalsInOrder(context).map(({ run }) => ({ value: run.id, label: run.label })),
    ),
    ...choice(
      'matrix',
      'Matrix',
      conditionsOf(context).map((one) => ({ value: one.key, label: conditionName(one, context.labels) })),
    ),
  ],

  compute(context, options) {
    const [rivals, conditions] = [rivalsInOrder(context), conditionsOf(context)];
    const rival = rivals.find(({ run }) => run.id === options.run) ?? rivals[0];
    const condition = conditions.find(({ key }) => key === options.matrix) ?? conditions[0];
    const { parameters } = context.fit;
    const matrices = transitionMatrices(
      context,
      condition,
      (p) => parameters[p].mean - rival.counterpart(parameters[p])!.mean,
    );
    return { own: context.run.label, other: rival.run.label, condition, matrices };
  },

  figure({ own, other, condition, matrices }, canvas) {
    const panels = canvas.labels.clusters.map((cluster) => ({
      ...clusterHead(cluster, conditionName(condition, canvas.labels) || undefined),
      matrix: matrices[cluster.index],
    }));
    return stateBalloons(
      {
        title: TITLE,
        subtitle: `“${own}” less “${other}”.`,
        note: METHOD,
        format: formatShort,
        legend: [
          { label: 'Higher in this run', shape: 'point', color: SIGN_COLORS.positive },
          { label: 'Lower', shape: 'point', color: SIGN_COLORS.negative, hollow: true },
        ],
      },
      panels,
      (value) => ({
        value,
        color: SIGN_COLORS[value < 0 ? 'negative' : 'positive'],
        tip: formatNumber(value),
      }),
      canvas,
    );
  },

  table({ own, other, condition, matrices }, labels) {
    const title = [TITLE, conditionName(condition, labels)].filter(Boolean).join(', ');
    const shown = labels.clusters.map(({ name, index }) => ({ lead: [name], matrix: matrices[index] }));
    return { ...matrixTable(title, ['Cluster'], shown, labels), note: `“${own}” less “${other}”. ${METHOD}` };
  },
};
