import { clusterHead } from '../../../figures';
import { formatCount, formatProbability } from '../../../text/numbers';
import { shareText } from '../../../views/states/series';
import type { View } from '../../../views/view';
import type { CategoricalModel } from '../statistics/matrix-draws';
import {
  conditionsOf,
  matrixTable,
  stateBalloons,
  transitionMatrices,
  withCondition,
  type Condition,
  type Matrix,
} from './matrices';

interface Competing {
  condition: Condition;
  solutions: { meanLogLikelihood: number; shares: number[]; matrices: Matrix<number>[] }[];
}

const TITLE = 'Transitions in each competing solution';

export const competingTransitions: View<Competing, CategoricalModel> = {
  id: 'competing-transitions',
  title: TITLE,
  tab: 'diagnostics',
  rank: 2,
  help: 'The chains settled on different clusterings. Each is shown on its own; all other results rest on the first.',
  applies: ({ fit }) => fit.solutions.length > 1,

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
    return stateBalloons(canvas, {
      title: withCondition(TITLE, condition, canvas.labels),
      subtitle: `Mean log likelihood: ${fits.join('; ')}.`,
      max: 1,
      panelsInRow: clusters.length,
      panels,
      balloonOf: (value) => (value > 0 ? { value, tip: formatProbability(value) } : null),
    });
  },

  table({ condition, solutions }, labels) {
    const matrices = solutions.flatMap((solution, s) =>
      labels.clusters.map(({ name, index }) => ({ lead: [s + 1, name], matrix: solution.matrices[index] })),
    );
    const title = withCondition(TITLE, condition, labels);
    return { ...matrixTable(title, ['Solution', 'Cluster'], matrices, labels), note: 'Posterior means.' };
  },
};
