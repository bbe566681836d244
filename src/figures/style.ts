import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from 'd3-shape';
import type { Label } from './canvas';
import { round, type Attributes, type Hooks, type Pen } from './pen';

/** How one series looks. */
export interface Style extends Hooks {
  /** Puts the series in the legend. */
  label?: string;
  /** Absent: the theme's text colour. */
  color?: string;
  /** Picks a dash and a symbol, so that series differ in greyscale too. 0 is a solid line and a circle. */
  variant?: number;
  opacity?: number;
  /** Points and bars in outline. */
  hollow?: boolean;
}

const DASHES = [[], [6, 3], [1.5, 2.5], [8, 2.5, 1.5, 2.5], [12, 3], [3.5, 3.5]];
const SYMBOLS = [
  symbolCircle,
  symbolSquare,
  symbolTriangle,
  symbolDiamond,
  symbolCross,
  symbolWye,
  symbolStar,
];

/** The style of a state, or of a cluster of a later label set. */
export function labelStyle({ name, color, index }: Label): Style {
  return { label: name, color, variant: index };
}

/** The style of a cluster of the first label set, which the page can highlight. */
export function clusterStyle(cluster: Label): Style {
  return { ...labelStyle(cluster), cluster: cluster.index };
}

export function strokeOf(pen: Pen, { color, variant = 0, opacity }: Style, width = 1.75): Attributes {
  const scale = pen.em / 13;
  const dashes = DASHES[variant % DASHES.length].map((length) => round(length * scale));
  return {
    stroke: color ?? pen.theme.text,
    'stroke-width': width * scale,
    'stroke-dasharray': dashes.join(' ') || undefined,
    'stroke-linejoin': 'round',
    'stroke-opacity': opacity,
  };
}

export function fillOf(pen: Pen, { color = pen.theme.text, opacity, hollow }: Style): Attributes {
  return hollow
    ? {
        fill: color,
        'fill-opacity': 0,
        stroke: color,
        'stroke-width': pen.em / 11,
        'stroke-opacity': opacity,
      }
    : { fill: color, 'fill-opacity': opacity };
}

/** Makes the path of a variant's symbol at any point, with the area of a circle of the given radius. */
export function symbolPath(variant: number, radius: number): (x: number, y: number) => string {
  const type = SYMBOLS[variant % SYMBOLS.length];
  const r = round(radius);
  if (type === symbolCircle)
    return (x, y) => `M${round(x - r)},${round(y)}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0z`;
  const corners: [number, number][] = [];
  const corner = (x: number, y: number): number => corners.push([x, y]);
  const recorder = {
    moveTo: corner,
    lineTo: corner,
    closePath: () => {},
    rect: (x: number, y: number, w: number, h: number) =>
      corners.push([x, y], [x + w, y], [x + w, y + h], [x, y + h]),
  };
  symbol(type, Math.PI * radius ** 2).context(recorder as unknown as CanvasRenderingContext2D)();
  const edges = corners
    .slice(1)
    .map(([x, y], i) => `l${round(x - corners[i][0])},${round(y - corners[i][1])}`);
  return (x, y) => `M${round(x + corners[0][0])},${round(y + corners[0][1])}${edges.join('')}z`;
}
