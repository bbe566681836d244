import { format } from 'd3-format';
import { balloonChart, flowChart, formatEstimate, formatPercent, formatProbability } from '../../figures';
import type { EstimateCell } from '../../tables/table';
import type { View, ViewContext } from '../view';
import { hasWaves, headed } from './common';
import { Fitted } from './fitted';

interface Moves {
  waves: { name: string; set: number; shares: number[] }[];
  /** For each step, from × to. */
  matrices: EstimateCell[][][];
}

function movesOf(context: ViewContext): Moves {
  const fitted = Fitted.of(context);
  const waves = fitted.shares.map((shares, t) => ({
    name: fitted.waveName(t),
    set: fitted.setOf(t),
    shares,
  }));
  return { waves, matrices: fitted.moves };
}

const common = { tab: 'clusters', live: true, applies: hasWaves, compute: movesOf } as const;

export const moves: View<Moves> = {
  ...common,
  id: 'moves',
  title: 'Moves between waves',
  help: "A circle's area is the probability of moving from its row's cluster to its column's. Each row sums to 1.",
  rank: 3,
  figure({ waves, matrices }, canvas) {
    const panels = matrices.map((matrix, t) => {
      const [before, after] = [t, t + 1].map((wave) => canvas.labels.clusterSets[waves[wave].set]);
      const cells = before.map((from) =>
        after.map((to) => {
          const cell = matrix[from.index][to.index];
          const tip = `${from.name} to ${to.name}: ${formatEstimate(cell, formatProbability)}`;
          return {
            value: cell.mean,
            low: cell.q025,
            high: cell.q975,
            priorOnly: cell.priorOnly,
            color: from.color,
            tip,
          };
        }),
      );
      return {
        title: `${waves[t].name} to ${waves[t + 1].name}`,
        rows: before.map(({ name }) => name),
        columns: after.map(({ name }) => name),
        cells,
      };
    });
    const { rows, columns } = panels[0];
    const layout = {
      rows,
      columns,
      rowTitle: 'From',
      columnTitle: 'To',
      max: 1,
      format: format('.2f'),
      diagonal: waves[1].set === 0,
    };
    return balloonChart({ title: 'Moves between waves', panels, ...layout }, canvas);
  },
  table: ({ waves, matrices }, labels) => ({
    title: 'Moves between waves',
    columns: [...headed('Waves', 'From', 'To'), { label: 'Probability', digits: 3 }],
    rows: matrices.flatMap((matrix, t) =>
      labels.clusterSets[waves[t].set].flatMap((from) =>
        labels.clusterSets[waves[t + 1].set].map((to) => [
          `${waves[t].name} to ${waves[t + 1].name}`,
          from.name,
          to.name,
          matrix[from.index][to.index],
        ]),
      ),
    ),
  }),
};

export const flow: View<Moves> = {
  ...common,
  id: 'wave-flow',
  title: 'Flow through the waves',
  help: 'A band is as thick as the share of all units that make its move.',
  rank: 2,
  listings: ['wave-memberships'],
  figure({ waves, matrices }, canvas) {
    const shown = waves.map(({ set }) => canvas.labels.clusterSets[set]);
    return flowChart(
      {
        title: 'Flow through the waves',
        subtitle: 'Estimated shares of all units',
        stages: waves.map(({ name, set }, t) => ({
          title: name,
          nodes: shown[t].map(({ name, color, index }) => ({
            label: name,
            color,
            cluster: set === 0 ? index : undefined,
          })),
        })),
        flows: matrices.map((matrix, t) =>
          shown[t].map(({ index: from }) =>
            shown[t + 1].map(({ index: to }) => waves[t].shares[from] * matrix[from][to].mean),
          ),
        ),
        format: formatPercent,
      },
      canvas,
    );
  },
  table: ({ waves }, labels) => ({
    title: 'Cluster sizes at each wave',
    columns: [...headed('Wave', 'Cluster'), { label: 'Size', digits: 3 }],
    rows: waves.flatMap(({ name, set, shares }) =>
      labels.clusterSets[set].map((cluster) => [name, cluster.name, shares[cluster.index]]),
    ),
  }),
};
