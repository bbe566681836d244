import { clusterHead, formatCount, formatProbability, formatShort } from '../../figures';
import type { View } from '../view';
import {
  conditionName,
  conditionsOf,
  matrixTable,
  stateBalloons,
  transitionMatrices,
  type Condition,
  type Matrix,
} from './matrices';
import { hasStates, shareText } from './panel';

interface Competing {
  condition: Condition;
  solutions: { meanLogLikelihood: number; shares: number[]; matrices: Matrix<number>[] }[];
}

const TITLE = 'Transitions in each competing solution';

export const competingTransitions: View<Competing> = {
  id: 'competing-transitions',
  title: TITLE,
  tab: 'diagnostics',
  rank: 2,
  help: 'The chains settled on different clusterings. Each is shown on its own; all other results rest on the first.',
  applies: (context) => hasStates(context) && context.fit.solutions.length > 1,

  compute(context) {
    const [condition] = conditionsOf(context);
    const solutions = context.fit.solutions.map(({ meanLogLikelihood, shares, means }) => ({
      meanLogLikelihood,
      shares,
      matrices: transitionMatrices(context, condition, (p) => means[p]),
    }));
    return { condition, solutions };
  },

  figure({ condition, solutions }, canvas) {
    const { clusters } = canvas.labels;
    const panels = solutions.flatMap(({ shares, matrices }, s) =>
      clusters.map((cluster) => ({
        ...clusterHead(cluster, `solution ${s + 1} · ${shareText(shares[cluster.index])}`),
        matrix: matrices[cluster.index],
      })),
    );
    const fits = solutions.map(
      ({ meanLogLikelihood }, s) => `${formatCount(meanLogLikelihood)} for solution ${s + 1}`,
    );
    const chart = {
      title: [TITLE, conditionName(condition, canvas.labels)].filter(Boolean).join(', '),
      subtitle: `Mean log likelihood: ${fits.join('; ')}.`,
      max: 1,
      format: formatShort,
      panelsInRow: clusters.length,
    };
    return stateBalloons(
      chart,
      panels,
      (value) => (value > 0 ? { value, tip: formatProbability(value) } : null),
      canvas,
    );
  },

  table({ condition, solutions }, labels) {
    const matrices = solutions.flatMap((solution, s) =>
      labels.clusters.map(({ name, index }) => ({ lead: [s + 1, name], matrix: solution.matrices[index] })),
    );
    const title = [TITLE, conditionName(condition, labels)].filter(Boolean).join(', ');
    return { ...matrixTable(title, ['Solution', 'Cluster'], matrices, labels), note: 'Posterior means.' };
  },
};
