import { max, range, sum } from 'd3-array';
import { clusterStyle, plotChart } from '../../../figures';
import { formatTimePoint } from '../../../figures/series/courses';
import { formatPercent } from '../../../text/numbers';
import { decimals } from '../../../views/tables';
import { evenTimes, type Context } from '../statistics/curves';
import type { TrajectoryView } from './common';

const POINTS = 101;
const WEIGHTED = 'Every unit counts with its probability of the cluster.';

interface Data {
  timeName: string;
  waits: number[];
  clusters: { shares: number[]; visits: number; followed: number; seenOnce: number }[];
}

/** From each unit's first visit to its last. */
const spansOf = ({ panel: { units, offsets, times } }: Context): Float64Array =>
  new Float64Array(units).map((_, unit) => times[offsets[unit + 1] - 1] - times[offsets[unit]]);

export const dropOut: TrajectoryView<Data> = {
  id: 'drop-out',
  title: 'Drop-out by cluster',
  tab: 'members',
  rank: 15,
  help: 'Where a cluster loses its members early, the end of its curve rests on few, and leaving may depend on the outcome.',
  needsData: true,
  applies: (context) => context.panel.units === 0 || spansOf(context).some((span, _, all) => span !== all[0]),
  compute(context) {
    const { panel, fit, model } = context;
    const spans = spansOf(context);
    const longest = max(spans)!;
    const waits = evenTimes(0, longest, POINTS);
    const clusters = range(model.clusters).map((k) => {
      const weights = spans.map((_, unit) => fit.probabilities[0][unit * model.clusters + k]);
      const total = sum(weights);
      const average = (of: (unit: number) => number): number =>
        sum(weights, (weight, unit) => weight * of(unit)) / total;
      const visitsOf = (unit: number): number => panel.offsets[unit + 1] - panel.offsets[unit];
      const shares = waits.map(() => 0);
      spans.forEach(
        (span, unit) => (shares[Math.floor((span / longest) * (POINTS - 1))] += weights[unit] / total),
      );
      for (let point = POINTS - 2; point >= 0; point--) shares[point] += shares[point + 1];
      return {
        shares,
        visits: average(visitsOf),
        followed: average((unit) => spans[unit]),
        seenOnce: average((unit) => Number(visitsOf(unit) === 1)),
      };
    });
    return { timeName: panel.clock.name, waits, clusters };
  },
  figure: ({ timeName, waits, clusters }, canvas) =>
    plotChart(canvas, {
      title: 'Drop-out by cluster',
      x: { title: `Time since the first visit (${timeName})` },
      y: { title: 'Share still followed', format: 'percent', domain: [0, 1.02] },
      panels: [
        {
          marks: canvas.labels.clusters.map((label) => {
            const { shares } = clusters[label.index];
            const tips = shares.map(
              (share, j) => `${label.name}, after ${formatTimePoint(waits[j])}: ${formatPercent(share)}`,
            );
            return { kind: 'line', x: waits, y: shares, step: true, tips, ...clusterStyle(label) };
          }),
        },
      ],
    }),
  table: (data, labels) => ({
    columns: [
      'Cluster',
      ...decimals(1, 'Mean visits'),
      'Mean time followed',
      ...decimals(3, 'Share seen once'),
    ],
    rows: labels.clusters.map(({ name, index }) => {
      const { visits, followed, seenOnce } = data.clusters[index];
      return [name, visits, followed, seenOnce];
    }),
    note: WEIGHTED,
  }),
};
