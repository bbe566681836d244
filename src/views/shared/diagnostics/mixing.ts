import { range } from 'd3-array';
import { histogramOf, plotChart, type Axis, type Labels, type Mark, type PlotPanel } from '../../../figures';
import { autocorrelations } from '../../../inference/diagnostics/autocovariance';
import { ranks } from '../../../inference/diagnostics/ranks';
import type { Options } from '../../controls';
import type { TableDraft, View, ViewContext } from '../../view';
import { chainStyle, chosenDraws, quantityControls, quantityName, type Quantity } from './quantities';
import { diagnosticsInWords } from './traces';

/** For each quantity, one curve a chain. */
type Curves = (Quantity & { curves: number[][] })[];

const MOST_LAGS = 30;
const RANK_BINS = 10;
const common = { tab: 'diagnostics', controls: quantityControls } as const;
const layout = { columns: 2, minWidth: 20, height: 9 };

function curvesOf(
  context: ViewContext,
  options: Options,
  of: (chains: Float64Array[]) => number[][],
): Curves {
  return chosenDraws(context, options, context.posterior.chains).map(({ chains, ...quantity }) => ({
    ...quantity,
    curves: of(chains),
  }));
}

function panelsOf(quantities: Curves, labels: Labels, rule: Mark, x?: number[]): PlotPanel[] {
  return quantities.map((quantity) => ({
    title: quantityName(quantity, labels),
    subtitle: diagnosticsInWords(quantity),
    marks: [
      rule,
      ...quantity.curves.map((y, c): Mark => ({
        kind: 'line',
        x,
        y,
        variant: c,
        points: x !== undefined,
        ...chainStyle(c + 1),
      })),
    ],
  }));
}

function tableOf(
  title: string,
  quantities: Curves,
  labels: Labels,
  shown: { label: string; at: number }[],
): TableDraft {
  return {
    title,
    columns: ['Parameter', 'Chain', ...shown.map(({ label }) => ({ label, digits: 3 }))],
    rows: quantities.flatMap((quantity) =>
      quantity.curves.map((curve, c) => [
        quantityName(quantity, labels),
        c + 1,
        ...shown.map(({ at }) => curve[at] ?? null),
      ]),
    ),
  };
}

export const autocorrelation: View<Curves> = {
  ...common,
  id: 'autocorrelation',
  title: 'Autocorrelation',
  rank: 110,
  help: 'The sooner the lines fall to zero, the more each draw tells that the last did not.',
  compute: (context, options) =>
    curvesOf(context, options, (chains) => chains.map((chain) => [...autocorrelations(chain, MOST_LAGS)])),

  figure(quantities, canvas) {
    const panels = panelsOf(quantities, canvas.labels, { kind: 'rule', y: 0 });
    const axes = { x: { title: 'Lag, in kept draws', whole: true }, y: { title: 'Autocorrelation' } };
    return plotChart(canvas, { title: 'Autocorrelation', ...axes, ...layout, panels });
  },

  table: (quantities, labels) =>
    tableOf(
      'Autocorrelation',
      quantities,
      labels,
      [1, 2, 5, 10, 20, MOST_LAGS].map((at) => ({ label: `Lag ${at}`, at })),
    ),
};

/** Vehtari et al. (2021, §4.5). */
export const rankPlot: View<Curves> = {
  ...common,
  id: 'ranks',
  title: 'Rank plot',
  rank: 111,
  help: 'All draws are ranked together. If the chains agree, each has about a tenth of its draws in every tenth of the ranks.',

  compute: (context, options) =>
    curvesOf(context, options, (chains) =>
      ranks(chains).map(
        (ranked) => histogramOf(ranked, RANK_BINS, [0.5, chains.length * ranked.length + 0.5]).shares,
      ),
    ),

  figure(quantities, canvas) {
    const middles = range(RANK_BINS).map((bin) => (bin + 0.5) / RANK_BINS);
    const panels = panelsOf(
      quantities,
      canvas.labels,
      { kind: 'rule', y: 1 / RANK_BINS, label: 'Expected' },
      middles,
    );
    const x: Axis = { title: 'Rank among the draws of all chains', format: 'percent', domain: [0, 1] };
    const y: Axis = { title: "Share of the chain's draws", format: 'percent', zero: true };
    return plotChart(canvas, { title: 'Rank plot', x, y, ...layout, panels });
  },

  table: (quantities, labels) =>
    tableOf(
      "The share of each chain's draws in each tenth of the ranks",
      quantities,
      labels,
      range(RANK_BINS).map((at) => ({ label: String(at + 1), at })),
    ),
};
