import { sum } from 'd3-array';
import { barChart, clusterStyle } from '../../figures';
import { columnTotals } from '../../inference/probabilities';
import { estimateOf } from '../../math/estimate';
import type { EstimateCell } from '../../tables/table';
import type { View, ViewContext } from '../view';
import { columnsOf, everyCluster, rankedMembers } from './assignment';
import { estimateCell } from './cells';

type Fitted = Pick<ViewContext, 'run' | 'fit' | 'posterior'>;

const DRAWS_FOR_INTERVALS = 200;

/** For each cluster, the index of its size among the parameters. None in a model with covariates. */
function sizeParameters({ fit, posterior }: Fitted, set: number): number[] | null {
  const { clusters, kinds, wave } = fit.labelSets[set];
  const indices = kinds.map((_, k) =>
    posterior.indexOf(k < clusters ? { name: 'size', wave, cluster: k + 1 } : { name: 'deviantSize', wave }),
  );
  return indices.includes(-1) ? null : indices;
}

/** Clusters × draws of the mean over units of their chance of each cluster, given only their covariates. */
export function drawsOfShares({ posterior }: Fitted, draws: number): number[][] {
  const { mixture } = posterior;
  const { columns, panel } = mixture;
  const byDraw = posterior.states(draws).map((state) => {
    const { logProbabilities, rowOfUnit } = mixture.membership.clusterPrior(mixture.membershipState(state));
    const weightOfRow = new Float64Array(logProbabilities.length / columns);
    for (let unit = 0; unit < panel.units; unit++)
      weightOfRow[rowOfUnit?.[unit] ?? 0] += panel.weights?.[unit] ?? 1;
    return asShares(columnTotals(Float32Array.from(logProbabilities.map(Math.exp)), columns, weightOfRow));
  });
  return Array.from({ length: columns }, (_, k) => byDraw.map((shares) => shares[k]));
}

const asShares = (totals: number[]): number[] => totals.map((total) => total / sum(totals));

/** Each cluster's size or, in a model that reports none, its mean probability, which is NaN until the run ends. */
export function clusterShares(context: Fitted, set = 0): number[] {
  const { fit, run } = context;
  const sizes = sizeParameters(context, set);
  if (sizes) return sizes.map((p) => fit.parameters[p].mean);
  const probabilities = fit.probabilities[set] ?? new Float32Array(0);
  return asShares(columnTotals(probabilities, columnsOf(fit, set), run.dataset?.panel.weights));
}

function sizeEstimates(context: Fitted, set: number): (EstimateCell | number)[] {
  const sizes = sizeParameters(context, set);
  if (sizes) return sizes.map((p) => estimateCell(context.fit.parameters[p]));
  const shares = clusterShares(context, set);
  if (set > 0 || !context.run.dataset) return shares;
  return drawsOfShares(context, DRAWS_FOR_INTERVALS).map((draws, k) => ({
    ...estimateOf(draws),
    mean: shares[k],
  }));
}

const TITLE = 'Cluster sizes';

export const sizes: View<{ size: EstimateCell | number; members: number }[][]> = {
  id: 'sizes',
  title: TITLE,
  tab: 'clusters',
  rank: 100,
  help: 'The share of the population in each cluster. It allows for doubtful units, so it differs a little from a count of members.',
  applies: () => true,

  compute: (context) =>
    context.fit.labelSets.map((_, set) =>
      sizeEstimates(context, set).map((size, k) => ({
        size,
        members: rankedMembers(context.fit, set)[k].length,
      })),
    ),

  figure(data, canvas) {
    const clusters = everyCluster(canvas.labels);
    const series = {
      values: clusters.map(({ set, index }) => data[set][index].size),
      styles: clusters.map((label) => ({ ...clusterStyle(label), cluster: label.cluster })),
    };
    return barChart(
      {
        title: TITLE,
        subtitle: 'Posterior means and 95% intervals.',
        rows: clusters.map(({ name }) => name),
        x: { title: 'Share of units', format: 'percent' },
        panels: [{ series: [series] }],
      },
      canvas,
    );
  },

  table: (data, labels) => ({
    title: TITLE,
    columns: [{ label: 'Cluster' }, { label: 'Size', digits: 3 }, { label: 'Members' }],
    rows: everyCluster(labels).map(({ name, set, index }) => [
      name,
      data[set][index].size,
      data[set][index].members,
    ]),
    note: 'Members are the units whose most probable cluster it is.',
  }),
};
