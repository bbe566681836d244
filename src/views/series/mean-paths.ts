import { range } from 'd3-array';
import { clusterStyle, formatNumber, plotChart } from '../../figures';
import type { Fit } from '../../inference/fit';
import { columnsOf, rankedMembers } from '../shared/assignment';
import type { View, ViewContext } from '../view';
import { isSeries, modelOf, seriesOf } from './context';

/** A period with fewer expected members than this shows nothing of a cluster. */
export const FEWEST = 0.5;
const MOST_CANDIDATES = 2000;

/** By period, over all units weighted by their probability of the cluster; NaN where it has no values. */
export interface MeanPath {
  mean: number[];
  low: number[];
  high: number[];
}

const known = new WeakMap<Fit, MeanPath[]>();

function meanPathsOf(context: ViewContext): MeanPath[] {
  const { fit } = context;
  if (known.has(fit)) return known.get(fit)!;
  const { units, periods, offsets, starts, values } = modelOf(context).panel;
  const [clusters, probabilities] = [columnsOf(fit), fit.probabilities[0]];
  const paths = range(clusters).map((): MeanPath => ({ mean: [], low: [], high: [] }));
  const now = new Float64Array(units);
  periods.forEach((_, period) => {
    for (let unit = 0; unit < units; unit++) {
      const at = offsets[unit] + period - starts[unit];
      now[unit] = at >= offsets[unit] && at < offsets[unit + 1] ? values[at] : NaN;
    }
    const sorted = range(units)
      .filter((unit) => !Number.isNaN(now[unit]))
      .sort((a, b) => now[a] - now[b]);
    paths.forEach((path, k) => {
      let [total, sum] = [0, 0];
      for (const unit of sorted) {
        total += probabilities[unit * clusters + k];
        sum += probabilities[unit * clusters + k] * now[unit];
      }
      const quantile = (share: number): number => {
        let left = share * total;
        return now[sorted.find((unit) => (left -= probabilities[unit * clusters + k]) <= 0)!];
      };
      path.mean.push(total < FEWEST ? NaN : sum / total);
      path.low.push(total < FEWEST ? NaN : quantile(0.25));
      path.high.push(total < FEWEST ? NaN : quantile(0.75));
    });
  });
  known.set(fit, paths);
  return paths;
}

/** For each cluster, those of its surer half that keep closest to its mean path. A short series counts as further off. */
export function typicalMembersOf(context: ViewContext, count: number): number[][] {
  const { panel } = modelOf(context);
  const paths = meanPathsOf(context);
  return rankedMembers(context.fit).map((members, k) => {
    const surer = members.subarray(
      0,
      Math.max(count, Math.min(MOST_CANDIDATES, Math.ceil(members.length / 2))),
    );
    const scored = Array.from(surer, (unit) => {
      const { start, values } = seriesOf(panel, unit);
      const gaps = values.map((value, t) => value - paths[k].mean[start + t]).filter(Number.isFinite);
      return { unit, distance: gaps.reduce((sum, gap) => sum + gap ** 2, 0) / gaps.length ** 2 };
    });
    return scored
      .sort((a, b) => a.distance - b.distance)
      .slice(0, count)
      .map(({ unit }) => unit);
  });
}

export interface Paths {
  outcome: string;
  periods: string[];
  paths: MeanPath[];
}

export function pathsOf(context: ViewContext): Paths {
  const { outcome, periods } = modelOf(context).panel;
  const paths = meanPathsOf(context);
  // The calendar runs on where the file has regressors for periods to come.
  const end = Math.max(...paths.map(({ mean }) => mean.findLastIndex(Number.isFinite))) + 1;
  const cut = ({ mean, low, high }: MeanPath): MeanPath => ({
    mean: mean.slice(0, end),
    low: low.slice(0, end),
    high: high.slice(0, end),
  });
  return { outcome, periods: periods.slice(0, end), paths: paths.map(cut) };
}

const WEIGHTED = 'Every unit counts with its probability of belonging to the cluster.';

export const meanPaths: View<Paths> = {
  id: 'mean-paths',
  title: 'Mean paths',
  tab: 'clusters',
  rank: 8,
  help: "Each line is a cluster's mean in each period, and its band holds the middle half of the members.",
  needsData: true,
  applies: isSeries,
  compute: pathsOf,
  figure: ({ outcome, periods, paths }, canvas) => {
    const marks = canvas.labels.clusters.map((label) => {
      const { mean, low, high } = paths[label.index];
      const tips = mean.map((value, t) => `${label.name}, ${periods[t]}: ${formatNumber(value)}`);
      return { kind: 'line', y: mean, low, high, tips, ...clusterStyle(label) } as const;
    });
    const subtitle = `Bands run from the lower to the upper quartile. ${WEIGHTED}`;
    return plotChart(
      {
        title: `Mean ${outcome} by cluster`,
        subtitle,
        x: { periods },
        y: { title: outcome },
        panels: [{ marks }],
      },
      canvas,
    );
  },
  table: ({ outcome, periods, paths }, { clusters }) => ({
    title: `Mean ${outcome} by cluster`,
    columns: [{ label: 'Period' }, ...clusters.map(({ name }) => ({ label: name }))],
    rows: periods
      .map((period, t) => [
        period,
        ...clusters
          .map(({ index }) => paths[index].mean[t])
          .map((mean) => (Number.isNaN(mean) ? null : mean)),
      ])
      .filter((row) => row.slice(1).some((cell) => cell !== null)),
    note: WEIGHTED,
  }),
};
