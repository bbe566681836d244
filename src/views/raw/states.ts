import { sum } from 'd3-array';
import type { StatePanel } from '../../data/panel';
import { countTransitions } from '../../data/transitions';
import { balloonChart, NEUTRAL_COLOR, plotChart, stackBars } from '../../figures';
import { evenlySpaced } from '../../math/estimate';
import { formatPercent, formatShort } from '../../text/numbers';
import { counted } from '../../text/wording';
import { seriesOf, type Series } from '../states/series';
import { sharesOverTime } from '../states/shares';
import { denseStrips, stateLegend } from '../states/strips';
import { namesOf } from '../tables';
import { MOST_PERIODS, periodNote, type Look } from './look';

const SAMPLE = 60;

export const stateSample: Look<
  StatePanel,
  { rows: Series[]; isCut: boolean; periods: string[]; total: number }
> = {
  id: 'sample',
  title: 'Trajectories',
  help: `Each strip is one unit, coloured by its state. Up to ${SAMPLE} units, from all over the file.`,
  compute(panel) {
    const rows = Array.from(evenlySpaced(panel.units, SAMPLE), (unit) => seriesOf(panel, unit));
    return {
      rows: rows.map((row) => ({ ...row, values: row.values.slice(0, MOST_PERIODS) })),
      isCut: rows.some(({ values }) => values.length > MOST_PERIODS),
      periods: panel.periods,
      total: panel.units,
    };
  },
  figure: ({ rows, isCut, periods, total }, canvas) =>
    plotChart(canvas, {
      title: 'Trajectories',
      note: isCut ? `The first ${MOST_PERIODS} periods of each unit.` : undefined,
      legend: stateLegend(canvas.labels.states),
      x: { title: 'Period', periods },
      y: { title: `${rows.length} of ${counted(total, 'unit')}`, bare: true },
      height: 22,
      panels: [{ marks: [denseStrips(rows, canvas.labels.states)] }],
    }),
};

export const pooledShares: Look<StatePanel, { shares: number[][]; periods: string[]; total: number }> = {
  id: 'shares',
  title: 'States over time',
  help: 'The share of each state among the units that are seen in a period.',
  compute: (panel) => ({
    shares: sharesOverTime(panel)[0]
      .slice(0, MOST_PERIODS)
      .map(({ shares }) => shares),
    periods: panel.periods.slice(0, MOST_PERIODS),
    total: panel.periods.length,
  }),
  figure({ shares, periods, total }, canvas) {
    const layers = canvas.labels.states.map(({ name, color, index }) => {
      const y = shares.map((period) => period[index]);
      const tips = y.map((share, period) => `${name}, ${periods[period]}: ${formatPercent(share)}`);
      return { kind: 'bars' as const, width: 1, y, color, tip: name, tips };
    });
    return plotChart(canvas, {
      title: 'States over time',
      note: periodNote(periods, total),
      legend: stateLegend(canvas.labels.states),
      x: { title: 'Period', periods },
      y: { title: 'Share of units', format: 'percent', domain: [0, 1] },
      height: 22,
      panels: [{ marks: stackBars(layers) }],
    });
  },
};

export const pooledTransitions: Look<StatePanel, number[][]> = {
  id: 'transitions',
  title: 'Transitions',
  help: "Of all units together. A circle's area is the share of the transitions from its row that go to its column.",
  compute: countTransitions,
  figure(counts, canvas) {
    const names = namesOf(canvas.labels.states);
    const cells = counts.map((row, from) => {
      const total = sum(row) || 1;
      return row.map((moves, to) => ({
        value: moves / total,
        color: NEUTRAL_COLOR,
        tip: `${names[from]} to ${names[to]}: ${counted(moves, 'transition')}, ${formatPercent(moves / total)}`,
      }));
    });
    return balloonChart(canvas, {
      title: 'Transitions',
      rows: names,
      columns: names,
      rowTitle: 'From',
      columnTitle: 'To',
      max: 1,
      format: formatShort,
      diagonal: true,
      panels: [{ cells }],
    });
  },
};
