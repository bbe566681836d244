import { max } from 'd3-array';
import type { Solution } from '../../../analysis/result';
import { intervalChart, NEUTRAL_COLOR } from '../../../figures';
import { pooled } from '../../../inference/diagnostics/ranks';
import { estimateOf, type Estimate } from '../../../math/estimate';
import { formatNumber } from '../../../text/numbers';
import { clusterLabel } from '../../names';
import type { View } from '../../view';
import { drawsOf, LOG_LIKELIHOOD, quantityName, quantityOf, type Quantity } from './quantities';

interface Solutions {
  solutions: Omit<Solution, 'means'>[];
  /** With one estimate a solution. */
  quantities: (Quantity & { estimates: Estimate[] })[];
}

const TITLE = 'Competing solutions';
const PARAMETERS_SHOWN = 8;

export const solutions: View<Solutions> = {
  id: 'solutions',
  title: TITLE,
  tab: 'diagnostics',
  rank: 1,
  help: 'The chains settled on different clusterings, which are never averaged. All other results rest on the first, which fits best.',
  applies: ({ fit }) => fit.solutions.length > 1,

  compute(context) {
    const { fit, posterior } = context;
    const gaps = fit.parameters.map(({ mean, sd }, p) =>
      sd > 0 ? max(fit.solutions, ({ means }) => Math.abs(means[p] - mean))! / sd : 0,
    );
    const widest = [...gaps.keys()].filter((p) => gaps[p] > 0).sort((a, b) => gaps[b] - gaps[a]);
    const indices = [LOG_LIKELIHOOD, ...widest.slice(0, PARAMETERS_SHOWN)];
    const draws = fit.chains.map(({ kept }) => drawsOf(posterior.mixture, kept, indices));
    return {
      solutions: fit.solutions.map(({ means, ...solution }) => solution),
      quantities: indices.map((index, q) => ({
        ...quantityOf(context, index),
        estimates: fit.solutions.map(({ chains }) =>
          estimateOf(pooled(chains.map((chain) => draws[chain - 1][q]))),
        ),
      })),
    };
  },

  figure({ solutions, quantities }, canvas) {
    const panels = quantities.map((quantity) => {
      const { cluster, wave } = quantity.parameter ?? {};
      const color = (cluster && clusterLabel(canvas.labels, cluster, wave)?.color) || NEUTRAL_COLOR;
      return {
        title: quantityName(quantity, canvas.labels),
        series: [{ color, values: quantity.estimates }],
      };
    });
    const agreements = solutions
      .slice(1)
      .map(({ agreement }, s) => `${formatNumber(agreement)} for solution ${s + 2}`);
    return intervalChart(canvas, {
      title: TITLE,
      subtitle: 'The log likelihood and the parameters that differ most: posterior means and 95% intervals.',
      note: `Adjusted Rand index with the first: ${agreements.join('; ')}.`,
      rows: solutions.map((_, s) => `Solution ${s + 1}`),
      x: { free: true },
      panelsInRow: 3,
      panels,
    });
  },

  table: ({ solutions, quantities }, labels) => ({
    columns: ['Quantity', ...solutions.map((_, s) => ({ label: `Solution ${s + 1}`, digits: 3 }))],
    rows: [
      ['Chains', ...solutions.map(({ chains }) => chains.join(', '))],
      ['Adjusted Rand index with the first', ...solutions.map(({ agreement }) => agreement)],
      ...labels.clusters.map(({ name, index }) => [
        `Share of units, ${name}`,
        ...solutions.map(({ shares }) => shares[index]),
      ]),
      ...quantities.map((quantity) => [quantityName(quantity, labels), ...quantity.estimates]),
    ],
  }),
};
