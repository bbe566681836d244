import { max, range, sum } from 'd3-array';
import type { StatePanel } from '../../data/panel';
import { clusterHead, formatPercent, plotChart, stackBars } from '../../figures';
import { columnsOf } from '../shared/assignment';
import { clusterShares } from '../shared/sizes';
import type { View } from '../view';
import { hasStates, panelOf, shareText, timeTitle } from './panel';
import { stateLegend } from './strips';

/** One group of units in one period. */
export interface PeriodShares {
  units: number;
  /** For each state. NaN where too few units are seen. */
  shares: number[];
}

interface StateShares {
  sizes: number[];
  /** Clusters × periods. */
  clusters: PeriodShares[][];
  periods: string[];
  time: string;
}

const TITLE = 'States over time';
const METHOD =
  'The share of each state among the units seen in a period, weighted by their probability of belonging.';
const FEWEST_UNITS = 5;
/** More columns than this are too thin to read, and are pooled into about `POOLED_COLUMNS`. */
const MOST_COLUMNS = 100;
const POOLED_COLUMNS = 40;

/** Groups × periods, where `membership` is units × groups. Without it, all units are one group. */
export function sharesOverTime(panel: StatePanel, membership?: Float32Array, groups = 1): PeriodShares[][] {
  const { units, offsets, starts, values, weights, periods } = panel;
  const states = panel.states.length;
  const totals = new Float64Array(periods.length * states * groups);
  for (let unit = 0; unit < units; unit++) {
    const weight = weights ? weights[unit] : 1;
    for (let at = offsets[unit], period = starts[unit]; at < offsets[unit + 1]; at++, period++) {
      if (values[at] < 0) continue;
      const cell = (period * states + values[at]) * groups;
      for (let k = 0; k < groups; k++)
        totals[cell + k] += membership ? weight * membership[unit * groups + k] : weight;
    }
  }
  return range(groups).map((k) => {
    const counts = periods.map((_, period) =>
      range(states).map((state) => totals[(period * states + state) * groups + k]),
    );
    const fewest = Math.min(FEWEST_UNITS, max(counts, (row) => sum(row))! / 2);
    return counts.map((row) => {
      const seen = sum(row);
      return { units: seen, shares: row.map((count) => (seen >= fewest ? count / seen : NaN)) };
    });
  });
}

/** The periods from the first to the last in which any group has shares. */
export function periodsSeen(groups: PeriodShares[][]): number[] {
  const seen = range(groups[0]?.length ?? 0).filter((period) =>
    groups.some((group) => !Number.isNaN(group[period].shares[0])),
  );
  return seen.length === 0 ? [] : range(seen[0], seen.at(-1)! + 1);
}

function pooledShare(periods: PeriodShares[], state: number): number {
  const seen = periods.filter(({ shares }) => !Number.isNaN(shares[state]));
  return sum(seen, ({ units, shares }) => units * shares[state]) / sum(seen, ({ units }) => units);
}

export const stateShares: View<StateShares> = {
  id: 'state-shares',
  title: TITLE,
  tab: 'clusters',
  rank: 2,
  needsData: true,
  help: "Each column shows how a cluster's members are spread over the states in one period.",
  applies: hasStates,

  compute(context) {
    const panel = panelOf(context);
    const clusters = sharesOverTime(panel, context.fit.probabilities[0], columnsOf(context.fit));
    return { sizes: clusterShares(context), clusters, periods: panel.periods, time: timeTitle(context) };
  },

  figure({ sizes, clusters, periods, time }, canvas) {
    const { labels } = canvas;
    const shown = labels.clusters.map(({ index }) => clusters[index]);
    const seen = periodsSeen(shown);
    const width = seen.length > MOST_COLUMNS ? Math.ceil(seen.length / POOLED_COLUMNS) : 1;
    const firsts = seen.filter((_, i) => i % width === 0);
    const x = firsts.map((first) => first + (width - 1) / 2);
    const hasBlanks = shown.flat().some(({ units, shares }) => units > 0 && Number.isNaN(shares[0]));
    const notes = [
      width > 1 && `Each column pools ${width} periods.`,
      hasBlanks && `Periods with fewer than ${FEWEST_UNITS} of a cluster's units are left blank.`,
    ];
    const panels = labels.clusters.map((cluster, c) => ({
      ...clusterHead(cluster, shareText(sizes[cluster.index])),
      marks: stackBars(
        labels.states.map(({ name, color, index }) => {
          const y = firsts.map((first) => pooledShare(shown[c].slice(first, first + width), index));
          const tips = firsts.map(
            (first, i) => `${name}, ${width > 1 ? 'from ' : ''}${periods[first]}: ${formatPercent(y[i])}`,
          );
          return { kind: 'bars', x, width, y, color, tip: name, tips };
        }),
      ),
    }));
    return plotChart(
      {
        title: TITLE,
        subtitle: METHOD,
        note: notes.filter(Boolean).join(' '),
        legend: stateLegend(labels.states),
        x: { title: time, periods },
        y: { title: 'Share of units', format: 'percent', domain: [0, 1] },
        minWidth: 15,
        panels,
      },
      canvas,
    );
  },

  table: ({ clusters, periods, time }, labels) => ({
    title: TITLE,
    columns: [
      { label: 'Cluster' },
      { label: time },
      { label: 'Units', digits: 1 },
      ...labels.states.map(({ name }) => ({ label: name, digits: 3 })),
    ],
    rows: labels.clusters.flatMap(({ name, index }) =>
      clusters[index].flatMap(({ units, shares }, period) =>
        Number.isNaN(shares[0])
          ? []
          : [[name, periods[period], units, ...labels.states.map((state) => shares[state.index])]],
      ),
    ),
    note: METHOD,
  }),
};
