import type { SeriesPanel } from '../../data/panel';
import { histogramMark, histogramOf, NEUTRAL_COLOR, plotChart, type Histogram } from '../../figures';
import { evenlySpaced } from '../../math/estimate';
import { formatNumber } from '../../text/numbers';
import { counted } from '../../text/wording';
import { MOST_PERIODS, type Look } from './look';

const SAMPLE = 40;
export const HISTOGRAM_SAMPLE = 100_000;

interface Sample {
  /** The series one after another, with NaN between them. */
  x: number[];
  y: number[];
  means: number[];
  periods: string[];
  outcome: string;
  shown: number;
}

export const seriesSample: Look<SeriesPanel, Sample> = {
  id: 'sample',
  title: 'Trajectories',
  help: `Each thin line is one unit: up to ${SAMPLE}, from all over the file. The heavy line is the mean of all.`,

  compute({ units, offsets, starts, values, periods, outcome }) {
    const [sums, sizes] = [0, 0].map(() => periods.map(() => 0));
    for (let unit = 0; unit < units; unit++)
      for (let at = offsets[unit], period = starts[unit]; at < offsets[unit + 1]; at++, period++) {
        if (Number.isNaN(values[at])) continue;
        sums[period] += values[at];
        sizes[period]++;
      }
    const x: number[] = [];
    const y: number[] = [];
    const chosen = evenlySpaced(units, SAMPLE);
    const stride = Math.ceil(periods.length / (5 * MOST_PERIODS));
    for (const unit of chosen) {
      for (let at = offsets[unit]; at < offsets[unit + 1]; at += stride) {
        x.push(starts[unit] + at - offsets[unit]);
        y.push(values[at]);
      }
      x.push(NaN);
      y.push(NaN);
    }
    return {
      x,
      y,
      means: sums.map((sum, period) => sum / sizes[period]),
      periods,
      outcome,
      shown: chosen.length,
    };
  },

  figure({ x, y, means, periods, outcome, shown }, canvas) {
    const tips =
      periods.length > MOST_PERIODS
        ? undefined
        : means.map((mean, period) => `Mean in ${periods[period]}: ${formatNumber(mean)}`);
    return plotChart(canvas, {
      title: 'Trajectories',
      x: { title: 'Period', periods },
      y: { title: outcome },
      height: 22,
      panels: [
        {
          marks: [
            {
              kind: 'line',
              x,
              y,
              color: NEUTRAL_COLOR,
              opacity: 0.55,
              width: 0.8,
              label: counted(shown, 'unit'),
            },
            { kind: 'line', y: means, width: 2.25, label: 'Mean of all', tips },
          ],
        },
      ],
    });
  },
};

export const seriesValues: Look<SeriesPanel, { histogram: Histogram; outcome: string }> = {
  id: 'values',
  title: 'Values',
  help: 'All periods together. A bar that stands alone may be a code for missing, or a slip of the keyboard.',
  compute: ({ values, outcome }) => ({
    histogram: histogramOf(
      Float64Array.from(evenlySpaced(values.length, HISTOGRAM_SAMPLE), (at) => values[at]),
      50,
    ),
    outcome,
  }),
  figure: ({ histogram, outcome }, canvas) =>
    plotChart(canvas, {
      title: 'Values',
      x: { title: outcome },
      y: { title: 'Share of values', format: 'percent', zero: true },
      height: 22,
      panels: [{ marks: [histogramMark(histogram, { color: NEUTRAL_COLOR })] }],
    }),
};
