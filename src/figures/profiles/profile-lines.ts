import type { Estimate, VariableScale } from '../../math/estimate';
import { formatEstimate, formatNumber } from '../../text/numbers';
import { clusterStyle, labelStyle, type Label, type Mark, type Style } from '..';

export type ProfileValue = Omit<Estimate, 'sd'> & { priorOnly?: true };

export const STANDARD_SCORE = 'Standard score';
/** The share of the room between two variables over which their points are spread. */
const SPREAD = 0.3;

/** Only the clusters of the first label set can be highlighted. */
export function styleOf(cluster: Label, set: number): Style {
  return set === 0 ? clusterStyle(cluster) : labelStyle(cluster);
}

export function standardScore(value: number, { mean, sd }: VariableScale): number {
  return (value - mean) / sd;
}

export function exactly(value: number): ProfileValue {
  return { mean: value, q025: value, q975: value };
}

export function formatValue(value: ProfileValue, show = formatNumber): string {
  return value.q025 === value.q975 ? show(value.mean) : formatEstimate(value, show);
}

export interface ProfileLine {
  values: ProfileValue[];
  measures: string[];
  /** Absent: the values are drawn as they are. */
  scales?: VariableScale[];
  style: Style;
  /** Its place among the lines of a plot, and their number, so that no intervals hide one another. */
  place?: [number, number];
}

/** A line through a value for each variable, with intervals. A value that shows only its prior is left out. */
export function profileMarks({
  values,
  measures,
  scales,
  style,
  place: [at, count] = [0, 1],
}: ProfileLine): Mark[] {
  const shown = (key: 'mean' | 'q025' | 'q975'): number[] =>
    values.map((value, j) => {
      if (value.priorOnly) return NaN;
      return scales ? standardScore(value[key], scales[j]) : value[key];
    });
  const x = values.map((_, j) => j + (SPREAD * (at - (count - 1) / 2)) / Math.max(count, 3));
  const y = shown('mean');
  const tips = values.map(
    (value, j) => `${[style.label, measures[j]].filter(Boolean).join(', ')}: ${formatValue(value)}`,
  );
  return [
    { kind: 'line', x, y, points: true, ...style },
    { kind: 'points', x, y, low: shown('q025'), high: shown('q975'), tips, ...style, label: undefined },
  ];
}
