import { deviation, mean, median, range } from 'd3-array';
import type { SeriesPanel } from '../../data/panel';
import { selectUnits } from '../../data/select-units';
import { formatProbability, histogramMark, histogramOf, NEUTRAL_COLOR, plotChart } from '../../figures';
import { estimateOf, evenlySpaced } from '../../math/estimate';
import { Random } from '../../math/random';
import { buildMixture } from '../../models/mixture';
import type { View } from '../view';
import { isSeries, modelOf } from './context';

const REPLICATES = 200;
const MOST_VALUES = 10_000;
const FEWEST_UNITS = 30;

/** What the statistics read of a series. NaN is a gap, and d3's summaries skip it. */
interface Shape {
  start: number;
  mean: number;
  sd: number;
  /** From the mean. */
  departures: Float64Array;
  changes: Float64Array;
}

function shapesOf({ units, offsets, starts, values }: SeriesPanel): Shape[] {
  return range(units).map((unit) => {
    const own = values.subarray(offsets[unit], offsets[unit + 1]);
    const centre = mean(own) ?? NaN;
    return {
      start: starts[unit],
      mean: centre,
      sd: deviation(own) ?? NaN,
      departures: own.map((value) => value - centre),
      changes: own.map((value, t) => value - own[t - 1]),
    };
  });
}

const autocorrelation =
  (lag: number) =>
  (shapes: Shape[]): number | undefined =>
    median(
      shapes,
      ({ departures, sd }) => (mean(departures, (now, t) => now * departures[t - lag]) ?? NaN) / sd ** 2,
    );

/** Each series' changes in their own root mean square, by period. */
function scaledChanges(shapes: Shape[]): number[][] {
  const byPeriod: number[][] = [];
  for (const { start, changes } of shapes) {
    const size = Math.sqrt(mean(changes, (change) => change * change) ?? NaN);
    changes.forEach(
      (change, t) => Number.isFinite(change / size) && (byPeriod[start + t] ??= []).push(change / size),
    );
  }
  return byPeriod.filter(Boolean);
}

function comovement(shapes: Shape[]): number {
  let [products, pairs] = [0, 0];
  for (const changes of scaledChanges(shapes)) {
    products +=
      changes.reduce((a, b) => a + b) ** 2 - changes.reduce((sum, change) => sum + change * change, 0);
    pairs += changes.length * (changes.length - 1);
  }
  return products / pairs;
}

const STATISTICS: { name: string; of(shapes: Shape[]): number | undefined; advice: string }[] = [
  {
    name: "Spread of the units' means",
    of: (shapes) => deviation(shapes, (shape) => shape.mean),
    advice: 'more clusters, or random effects',
  },
  {
    name: 'Spread of their log volatility',
    of: (shapes) => deviation(shapes, ({ sd }) => (sd > 0 ? Math.log(sd) : NaN)),
    advice: 'other degrees of freedom, or a variance for each cluster',
  },
  { name: 'Autocorrelation at lag 1', of: autocorrelation(1), advice: 'more lags, or random effects' },
  { name: 'Autocorrelation at lag 2', of: autocorrelation(2), advice: 'more lags' },
  {
    name: 'Kurtosis of changes',
    of: (shapes) => mean(scaledChanges(shapes).flat(), (change) => (change * change) ** 2),
    advice: 'a look for outliers, or a transformed outcome',
  },
  { name: 'Co-movement of changes', of: comovement, advice: 'regime switching, or a common regressor' },
];

interface Check {
  units: number;
  statistics: { name: string; advice: string; observed: number; replicated: number[]; above: number }[];
}

const TITLE = 'Does the model reproduce the series?';
const isOff = (above: number): boolean => Math.min(above, 1 - above) < 0.025;

export const seriesCheck: View<Check> = {
  id: 'check-series',
  title: 'Predictive check',
  tab: 'diagnostics',
  rank: 40,
  help: 'Each histogram is of panels simulated from the fit. Where the line lies outside it, the model misses that feature.',
  needsData: true,
  applies: isSeries,
  compute: (context) => {
    const { run, fit, posterior } = context;
    const whole = modelOf(context).panel;
    const most = Math.max(FEWEST_UNITS, Math.floor((MOST_VALUES * whole.units) / whole.values.length));
    const panel = selectUnits(whole, evenlySpaced(whole.units, most));
    const mixture = buildMixture({ panel, analysis: run.analysis, clusters: fit.clusters });
    const random = Random.from(run.analysis.sampler.seed);
    const measure = (data: SeriesPanel): number[] => {
      const shapes = shapesOf(data);
      return STATISTICS.map(({ of }) => of(shapes) ?? NaN);
    };
    // Memberships come from the posterior, since they bear on the first values, which stay as they are.
    const replicates = posterior.states(REPLICATES).map((state) => {
      mixture.classify(state, random);
      return measure(
        mixture.model.simulate(
          mixture.modelState(state),
          mixture.allocation.clusterOf,
          random,
        ) as SeriesPanel,
      );
    });
    const statistics = measure(panel).flatMap((observed, s) => {
      const replicated = replicates.map((values) => values[s]).filter(Number.isFinite);
      const above = mean(replicated, (value) => (Math.sign(value - observed) + 1) / 2) ?? NaN;
      return Number.isFinite(above)
        ? [{ name: STATISTICS[s].name, advice: STATISTICS[s].advice, observed, replicated, above }]
        : [];
    });
    return { units: panel.units, statistics };
  },
  figure: ({ units, statistics }, canvas) =>
    plotChart(
      {
        title: TITLE,
        subtitle: `Features of ${units.toLocaleString('en-GB')} series, observed and simulated from the fit; p is the share of simulations above the data`,
        legend: [
          { label: 'Observed', shape: 'line' },
          { label: 'Simulated', color: NEUTRAL_COLOR, opacity: 0.6 },
        ],
        x: { free: true },
        y: { free: true, bare: true, zero: true },
        minWidth: 20,
        height: 6,
        panels: statistics.map(({ name, observed, replicated, above }) => ({
          title: name,
          subtitle: `p = ${formatProbability(above)}`,
          marks: [
            { ...histogramMark(histogramOf(replicated)), color: NEUTRAL_COLOR, opacity: 0.6 },
            { kind: 'rule', x: observed, color: canvas.theme.text },
          ],
        })),
      },
      canvas,
    ),
  table: ({ statistics }) => ({
    title: TITLE,
    columns: [
      { label: 'Feature' },
      { label: 'Observed' },
      { label: 'Simulated' },
      { label: 'Share above', digits: 3 },
      { label: 'Worth trying' },
    ],
    rows: statistics.map(({ name, observed, replicated, above, advice }) => [
      name,
      observed,
      estimateOf(replicated),
      above,
      isOff(above) ? advice : null,
    ]),
    note: 'Autocorrelations are medians over units. Co-movement is the mean correlation of the changes of two units.',
  }),
};
