import type { SeriesPanel, StatePanel } from '../../data/panel';
import {
  clusterColor,
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  stackBars,
  type Histogram,
} from '../../figures';
import { counted } from '../../text/wording';
import { MOST_PERIODS, periodNote, type Look } from './look';

interface Coverage {
  lengths: Histogram;
  periods: string[];
  total: number;
  /** Units in each period. */
  seen: number[];
  gaps: number[];
}

export const coverage = (
  isObserved: (value: number) => boolean,
): Look<StatePanel | SeriesPanel, Coverage> => ({
  id: 'coverage',
  title: 'Lengths and gaps',
  help: 'How many values the units have, and how many units are seen or missed in each period.',

  compute({ units, offsets, starts, values, periods }) {
    const lengths = new Int32Array(units);
    const [seen, gaps] = [0, 0].map(() => periods.map(() => 0));
    for (let unit = 0; unit < units; unit++)
      for (let at = offsets[unit], period = starts[unit]; at < offsets[unit + 1]; at++, period++) {
        const isSeen = isObserved(values[at]);
        (isSeen ? seen : gaps)[period]++;
        if (isSeen) lengths[unit]++;
      }
    const shown = <T>(list: T[]): T[] => list.slice(0, MOST_PERIODS);
    return {
      lengths: histogramOf(lengths),
      periods: shown(periods),
      total: periods.length,
      seen: shown(seen),
      gaps: shown(gaps),
    };
  },

  figure({ lengths, periods, total, seen, gaps }, canvas) {
    const layers = [
      { label: 'Seen', y: seen, color: NEUTRAL_COLOR },
      { label: 'Gap within a series', y: gaps, color: clusterColor(5) },
    ].filter(({ y }) => y.some((units) => units > 0));
    const bars = layers.map((layer) => ({
      kind: 'bars' as const,
      ...layer,
      label: layers.length > 1 ? layer.label : undefined,
      width: periods.length > 60 ? 1 : 0.8,
      tips: layer.y.map((units, period) => `${layer.label}, ${periods[period]}: ${counted(units, 'unit')}`),
    }));
    return plotChart(canvas, {
      title: 'Lengths and gaps',
      note: periodNote(periods, total) ?? (layers.length === 1 ? 'No series has a gap.' : undefined),
      height: 16,
      minWidth: 16,
      panels: [
        {
          marks: [histogramMark(lengths, { color: NEUTRAL_COLOR })],
          x: { title: 'Values of a unit', whole: true },
          y: { title: 'Share of units', format: 'percent', zero: true },
        },
        {
          marks: stackBars(bars),
          x: { title: 'Period', periods },
          y: { title: 'Units', whole: true, zero: true },
        },
      ],
    });
  },
});
