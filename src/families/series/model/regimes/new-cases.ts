import { InputError } from '../../../../analysis/errors';
import type { SeriesPanel } from '../../../../data/panel';
import { counted } from '../../../../text/wording';

/** The series within `length` periods from `first` on. */
function clipped(panel: SeriesPanel, first: number, length: number): SeriesPanel {
  const offsets = new Int32Array(panel.units + 1);
  const positions: number[] = [];
  const starts = panel.starts.map((start, unit) => {
    for (let at = panel.offsets[unit], period = start - first; at < panel.offsets[unit + 1]; at++, period++)
      if (period >= 0 && period < length) positions.push(at);
    offsets[unit + 1] = positions.length;
    return Math.min(length - 1, Math.max(0, start - first));
  });
  const pick = (values: Float64Array): Float64Array => Float64Array.from(positions, (at) => values[at]);
  const regressors = panel.regressors.map(({ name, values }) => ({ name, values: pick(values) }));
  const periods = panel.periods.slice(first, first + length);
  return { ...panel, periods, offsets, starts, values: pick(panel.values), regressors };
}

/** A cluster's regimes are known only in the periods of the fit. */
export function withinFittedPeriods(
  panel: SeriesPanel,
  { periods }: SeriesPanel,
): { panel: SeriesPanel; notes: string[] } {
  const first = panel.periods.indexOf(periods[0]);
  const range = `${periods[0]} to ${periods.at(-1)}`;
  if (periods.some((period, t) => panel.periods[first + t] !== period))
    throw new InputError(
      `This model needs the periods of the fit (${range}), with none between them. Remove the others.`,
    );
  const within = clipped(panel, first, periods.length);
  const observed = ({ values }: SeriesPanel): number => values.filter(Number.isFinite).length;
  const lost = observed(panel) - observed(within);
  const note = `The regimes are known from ${range} only, which leaves ${counted(lost, 'value')} unused.`;
  return { panel: within, notes: lost > 0 ? [note] : [] };
}
