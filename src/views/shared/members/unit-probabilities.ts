import { barChart } from '../../../figures';
import type { View } from '../../view';
import { columnsOf, everyCluster } from '../assignment';

/** Label sets × clusters. */
export const unitProbabilities: View<{ id: string; probabilities: number[][] }> = {
  id: 'unit-probabilities',
  title: 'Probability of each cluster',
  tab: 'unit',
  rank: 2,
  revealsUnits: true,
  help: 'How likely it is that this unit belongs to each cluster, given all that is known of it.',
  applies: () => true,

  compute({ fit, run }, options) {
    const unit = Number(options.unit ?? 0);
    const probabilities = fit.probabilities.map((values, set) => [
      ...values.subarray(unit * columnsOf(fit, set), (unit + 1) * columnsOf(fit, set)),
    ]);
    return { id: run.ids[unit], probabilities };
  },

  figure({ id, probabilities }, canvas) {
    const clusters = everyCluster(canvas.labels);
    const series = {
      values: clusters.map(({ set, index }) => probabilities[set][index]),
      styles: clusters.map(({ color, cluster }) => ({ color, cluster })),
    };
    return barChart(
      {
        title: `Unit ${id}: probability of each cluster`,
        rows: clusters.map(({ name }) => name),
        x: { title: 'Probability', format: 'percent', domain: [0, 1] },
        panels: [{ series: [series] }],
      },
      canvas,
    );
  },

  table: ({ id, probabilities }, labels) => ({
    title: `Unit ${id}: probability of each cluster`,
    columns: [{ label: 'Cluster' }, { label: 'Probability', digits: 3 }],
    rows: everyCluster(labels).map(({ name, set, index }) => [name, probabilities[set][index]]),
  }),
};
