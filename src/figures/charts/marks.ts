import type { Estimate } from '../../math/estimate';
import type { LegendItem } from '../layout/legend';
import { rangeOf, type Range, type Scale } from '../layout/scale';
import type { Pen } from '../pen';
import type { Style } from '../style';

/** NaN is a gap. */
export type Numbers = ArrayLike<number>;

/** A plot's rectangle, with the scales from data to pixels. */
export interface Plot {
  pen: Pen;
  x: Scale;
  y: Scale;
  width: number;
  height: number;
}

/** Where `x` is absent it is 0, 1, …. Many series with NaN between them make one element. */
export interface LineMark extends Style {
  kind: 'line';
  x?: Numbers;
  y: Numbers;
  /** A band behind the line. */
  low?: Numbers;
  high?: Numbers;
  points?: boolean;
  step?: boolean;
  width?: number;
  /** Hover text for each point. */
  tips?: string[];
}

/** Faint unless `opacity` is given. */
export interface BandMark extends Style {
  kind: 'band';
  x?: Numbers;
  low: Numbers;
  high: Numbers;
}

/** Thousands of points make one element, and then lose their `tips` and `units`. */
export interface PointsMark extends Style {
  kind: 'points';
  x?: Numbers;
  y: Numbers;
  /** Vertical intervals. */
  low?: Numbers;
  high?: Numbers;
  /** In pixels at the usual font size. */
  radius?: number | Numbers;
  tips?: string[];
  units?: Numbers;
}

/** Upright bars from `low`, or zero, to `y`. Bar i lies between `edges` i and i + 1, or is centred on `x`. */
export interface BarsMark extends Style {
  kind: 'bars';
  edges?: Numbers;
  x?: Numbers;
  /** In the units of x. */
  width?: number;
  y: Numbers;
  low?: Numbers;
  tips?: string[];
  units?: Numbers;
}

/** The contour that holds `level` (0.95 unless told) of a normal distribution. */
export interface EllipseMark extends Style {
  kind: 'ellipse';
  centre: [number, number];
  covariance: [xx: number, xy: number, yy: number];
  level?: number;
}

/** A line across the plot at one x or one y. */
export interface RuleMark extends Style {
  kind: 'rule';
  x?: number;
  y?: number;
}

/** A shaded stretch of the x axis. */
export interface SpanMark extends Style {
  kind: 'span';
  from: number;
  to: number;
}

/** Anything else. `x` and `y` are values that the axes must take in. */
export interface CustomMark {
  kind: 'custom';
  x?: Numbers;
  y?: Numbers;
  draw(plot: Plot): void;
}

export type Mark =
  LineMark | BandMark | PointsMark | BarsMark | EllipseMark | RuleMark | SpanMark | CustomMark;

export const BAND_OPACITY = 0.2;
export const SPAN_OPACITY = 0.14;

export function barEdges({ edges, x, width = 0.8 }: BarsMark, bar: number): Range {
  const centre = x?.[bar] ?? bar;
  return edges ? [edges[bar], edges[bar + 1]] : [centre - width / 2, centre + width / 2];
}

export function ellipseOutline({ centre, covariance: [xx, xy, yy], level = 0.95 }: EllipseMark): {
  x: number[];
  y: number[];
} {
  const radius = Math.sqrt(-2 * Math.log(1 - level));
  const along = xx > 0 ? xy / Math.sqrt(xx) : 0;
  const across = Math.sqrt(Math.max(0, yy - along ** 2));
  const angles = Array.from({ length: 73 }, (_, i) => (i * Math.PI) / 36);
  return {
    x: angles.map((angle) => centre[0] + radius * Math.sqrt(xx) * Math.cos(angle)),
    y: angles.map((angle) => centre[1] + radius * (along * Math.cos(angle) + across * Math.sin(angle))),
  };
}

function valuesOf(mark: Mark): Record<'x' | 'y', (Numbers | undefined)[]> {
  switch (mark.kind) {
    case 'line':
    case 'points':
      return { x: [mark.x ?? [0, mark.y.length - 1]], y: [mark.y, mark.low, mark.high] };
    case 'band':
      return { x: [mark.x ?? [0, mark.low.length - 1]], y: [mark.low, mark.high] };
    case 'bars':
      return { x: Array.from(mark.y, (_, bar) => barEdges(mark, bar)), y: [mark.y, mark.low ?? [0]] };
    case 'ellipse': {
      const { x, y } = ellipseOutline(mark);
      return { x: [x], y: [y] };
    }
    case 'rule':
      return { x: [[mark.x ?? NaN]], y: [[mark.y ?? NaN]] };
    case 'span':
      return { x: [[mark.from, mark.to]], y: [] };
    case 'custom':
      return { x: [mark.x], y: [mark.y] };
  }
}

export function rangeOfMarks(marks: Mark[], along: 'x' | 'y'): Range {
  return rangeOf(marks.flatMap((mark) => valuesOf(mark)[along]));
}

export function legendOf(mark: Mark): LegendItem[] {
  if (mark.kind === 'custom' || mark.label === undefined) return [];
  const { label, color, variant, cluster, hollow } = mark;
  const item = { label, color, variant, cluster, hollow };
  if (mark.kind === 'points') return [{ ...item, shape: 'point' }];
  if (mark.kind === 'bars') return [{ ...item, opacity: mark.opacity }];
  if (mark.kind === 'band') return [{ ...item, opacity: mark.opacity ?? BAND_OPACITY }];
  if (mark.kind === 'span') return [{ ...item, opacity: mark.opacity ?? SPAN_OPACITY }];
  return [{ ...item, shape: mark.kind === 'line' && mark.points ? 'marked-line' : 'line' }];
}

/** Lays bars on top of one another, the first at the bottom. */
export function stackBars(layers: BarsMark[]): BarsMark[] {
  let top: number[] = [];
  return layers.map((layer) => {
    const low = Array.from(layer.y, (_, i) => top[i] ?? 0);
    top = low.map((base, i) => base + (layer.y[i] || 0));
    return { ...layer, low, y: top };
  });
}

/** Estimates as the values and intervals of a line, or of points. */
export function withIntervals(estimates: Omit<Estimate, 'sd'>[]): Record<'y' | 'low' | 'high', number[]> {
  return {
    y: estimates.map(({ mean }) => mean),
    low: estimates.map(({ q025 }) => q025),
    high: estimates.map(({ q975 }) => q975),
  };
}
