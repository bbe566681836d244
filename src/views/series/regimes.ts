import { range } from 'd3-array';
import {
  clusterHead,
  formatProbability,
  NEUTRAL_COLOR,
  plotChart,
  type Label,
  type Mark,
  type PlotPanel,
} from '../../figures';
import { bundleMark } from '../../figures/series/lines';
import type { Switching } from '../../models/series/regimes/switching';
import { counted } from '../../text/wording';
import type { View, ViewContext } from '../view';
import { isSwitching, modelOf } from './context';
import { FEWEST, pathsOf, type Paths } from './mean-paths';
import { bundleLayout, bundlesOf, meanMark, type Bundle } from './trajectories';

const STATES = 4000;

export interface Regimes {
  periods: string[];
  /** Clusters × periods: the probability of the low regime; NaN where no member bears on it. */
  low: number[][];
}

/** Clusters × periods: how many members the model has a row for. */
function expectedRows(context: ViewContext): Float64Array[] {
  const { design, clusters, panel } = modelOf(context);
  const [probabilities] = context.fit.probabilities;
  const rows = range(clusters).map(() => new Float64Array(panel.periods.length));
  for (let unit = 0; unit < panel.units; unit++)
    for (const position of design.positions.subarray(design.offsets[unit], design.offsets[unit + 1]))
      for (let k = 0; k < clusters; k++)
        rows[k][design.periodAt(unit, position)] += probabilities[unit * clusters + k];
  return rows;
}

export function regimesOf(context: ViewContext): Regimes {
  const { chains, clusters, panel } = modelOf(context) as Switching;
  const states = context.posterior.modelStates(STATES);
  const rows = context.run.dataset && expectedRows(context);
  const low = range(clusters).map((k) =>
    panel.periods.map((_, t) =>
      rows && rows[k][t] < FEWEST
        ? NaN
        : states.filter((state) => chains.regime(state, k, t) === 0).length / states.length,
    ),
  );
  return { periods: panel.periods, low };
}

/** The first and last period of each stretch in which a test holds. */
export function stretchesOf(holds: boolean[]): [number, number][] {
  const stretches: [number, number][] = [];
  holds.forEach((now, t) => {
    if (now && holds[t - 1]) stretches.at(-1)![1] = t;
    else if (now) stretches.push([t, t]);
  });
  return stretches;
}

export function shadeMarks(stretches: [number, number][]): Mark[] {
  return stretches.map(([first, last]) => ({
    kind: 'span',
    from: first - 0.5,
    to: last + 0.5,
    color: NEUTRAL_COLOR,
    opacity: 0.22,
  }));
}

export function probabilityMark({ periods, low }: Regimes, { index, color }: Label): Mark {
  const tips = low[index].map(
    (probability, t) => `${periods[t]}: low with probability ${formatProbability(probability)}`,
  );
  return { kind: 'bars', edges: range(-0.5, periods.length), y: low[index], color, cluster: index, tips };
}

export const regimes: View<Regimes & Paths & { bundles: Bundle[] }> = {
  id: 'regimes',
  title: 'Regimes over time',
  tab: 'clusters',
  rank: 1,
  help: "Bars show when a cluster was in its low regime. Below them are its members' series.",
  needsData: true,
  revealsUnits: true,
  applies: isSwitching,
  compute: (context) => ({
    ...pathsOf(context),
    ...regimesOf(context),
    bundles: bundlesOf(context),
  }),
  figure: (data, canvas) => {
    const { periods, low, bundles, outcome } = data;
    const { domain, note } = bundleLayout(bundles);
    const panels = canvas.labels.clusters.flatMap((label): PlotPanel[] => [
      {
        ...clusterHead(label, counted(bundles[label.index].members, 'unit')),
        y: { title: 'P(low)', domain: [0, 1] },
        marks: [probabilityMark(data, label)],
      },
      {
        y: { title: outcome, domain },
        marks: [
          ...shadeMarks(stretchesOf(low[label.index].map((probability) => probability > 0.5))),
          bundleMark(bundles[label.index].series, label),
          { ...meanMark(data, label.index), width: 1.3 },
        ],
      },
    ]);
    return plotChart(
      {
        title: 'Regimes over time',
        subtitle: "The probability of the low regime, above the members' series",
        legend: [
          { label: 'Mean path', shape: 'line' },
          { label: 'More probably low than high', color: NEUTRAL_COLOR, opacity: 0.22 },
        ],
        note,
        x: { periods, domain: [-0.5, periods.length - 0.5] },
        columns: 1,
        height: 7,
        panels,
      },
      canvas,
    );
  },
  table: ({ periods, low }, { clusters }) => ({
    title: 'Probability of the low regime',
    columns: [{ label: 'Period' }, ...clusters.map(({ name }) => ({ label: name, digits: 3 }))],
    rows: periods.map((period, t) => [
      period,
      ...clusters.map(({ index }) => (Number.isNaN(low[index][t]) ? null : low[index][t])),
    ]),
  }),
};
