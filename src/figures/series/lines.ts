import type { Label } from '../canvas';
import type { LineMark } from '../charts/marks';
import { formatNumber } from '../../text/numbers';

/** A unit's values from its first period on the calendar. NaN is a gap. */
export interface Series {
  start: number;
  values: number[];
}

const periodsOf = ({ start, values }: Series): number[] => values.map((_, t) => start + t);

/** Many series as one faint element. */
export function bundleMark(bundle: Series[], { color, index }: Label): LineMark {
  return {
    kind: 'line',
    x: bundle.flatMap((series) => [...periodsOf(series), NaN]),
    y: bundle.flatMap(({ values }) => [...values, NaN]),
    color,
    cluster: index,
    width: 0.7,
    opacity: bundle.length > 12 ? 0.45 : 0.7,
  };
}

/** One series, with its values on hover. */
export function seriesMark(series: Series, periods: string[], name: string): LineMark {
  const x = periodsOf(series);
  const tips = series.values.map((value, t) => `${name}, ${periods[x[t]]}: ${formatNumber(value)}`);
  return { kind: 'line', x, y: series.values, tips };
}
