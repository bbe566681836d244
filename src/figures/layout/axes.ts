import { round, type Pen } from '../pen';
import { LINE_HEIGHT, textWidth, truncateAll, widest, wrapAll, type Font } from '../text';
import { OVERHANG } from './panels';
import { ticksOf, type Axis, type Scale, type Tick } from './scale';

/** Labels along the bottom of a plot, laid out before the plot's height is known. */
export interface BottomLabels {
  height: number;
  /** The origin of the pen is the plot's bottom left corner. */
  draw(pen: Pen): void;
}

const PAD = 0.45;
const SMALLEST_FONT = 0.62;
/** The room that turned names may take below an axis, in font sizes. */
const DEEPEST = 9.5;

/** Names that lie `step` apart shrink to fit, and only then are thinned to every `stride`-th. */
function crowd(pen: Pen, step: number): { font: Font; stride: number } {
  const size = Math.max(SMALLEST_FONT * pen.em, Math.min(pen.small.size, step * 0.96));
  return { font: { size }, stride: Math.ceil(size / step) };
}

const tipOf = (shown: string[], name: string): string | undefined =>
  shown.join('').includes('…') ? name : undefined;

/** Room for names to the left of a plot: what they need, up to `most`. */
export function gutterFor(pen: Pen, names: string[], most: number): number {
  return names.length === 0 ? 0 : Math.min(most, widest(names, pen.small) + PAD * pen.em + 0.1);
}

/** Names to the left of x = 0, each at the middle of its row. */
export function drawRowNames(
  pen: Pen,
  names: string[],
  y: (row: number) => number,
  step: number,
  gutter: number,
): void {
  const { font, stride } = crowd(pen, step);
  const lineStep = font.size * 1.1;
  const lines = wrapAll(
    names,
    gutter - PAD * pen.em,
    font,
    Math.max(1, Math.min(3, Math.floor(step / lineStep))),
  );
  lines.forEach((shown, row) => {
    if (row % stride !== 0) return;
    const style = { ...font, anchor: 'end', color: pen.theme.text, tip: tipOf(shown, names[row]) } as const;
    shown.forEach((line, i) =>
      pen.text(line, -PAD * pen.em, y(row) + (i - (shown.length - 1) / 2) * lineStep, style),
    );
  });
}

/** Names under their columns: level where they fit, else slanted, else upright. `before` is the room left of x = 0. */
export function columnNames(
  pen: Pen,
  names: string[],
  x: (column: number) => number,
  step: number,
  before: number,
): BottomLabels {
  const pad = PAD * pen.em;
  const color = pen.theme.text;
  for (const font of [pen.small, { size: pen.small.size * 0.8 }]) {
    const lines = wrapAll(names, step - font.size * 0.25, font, font === pen.small ? 2 : 1);
    if (lines.every((shown, i) => !tipOf(shown, names[i]) && (shown[0] !== '' || names[i] === '')))
      return {
        height: pad + Math.max(...lines.map(({ length }) => length)) * font.size * LINE_HEIGHT,
        draw: (at) =>
          lines.forEach((shown, i) => at.lines(shown, x(i), pad * 0.6, { ...font, anchor: 'middle', color })),
      };
  }
  const { font, stride } = crowd(pen, step);
  const upright = truncateAll(names, DEEPEST * pen.em, font);
  const reachOf = (column: number): number => (before + x(column)) * Math.SQRT2 - font.size / 2;
  const slants = step >= font.size * 1.55 && upright.every((name, i) => textWidth(name, font) <= reachOf(i));
  const longest = Math.max(DEEPEST * pen.em, Math.min(DEEPEST * pen.em * Math.SQRT2, reachOf(0)));
  const shown = slants ? truncateAll(names, longest, font) : upright;
  const style = { ...font, anchor: 'end', color, turn: slants ? 45 : 90 } as const;
  return {
    height: pad * 1.4 + (slants ? (widest(shown, font) + font.size) * Math.SQRT1_2 : widest(shown, font)),
    draw: (at) =>
      shown.forEach((name, i) => {
        if (i % stride === 0) at.text(name, x(i), pad * 1.2, { ...style, tip: tipOf([name], names[i]) });
      }),
  };
}

/** The most ticks whose labels stay apart, each label with its centre moved to lie within the panel. */
function spacedTicks(pen: Pen, axis: Axis, scale: Scale, width: number): (Tick & { centre: number })[] {
  const { em, small } = pen;
  const reach = OVERHANG * em * 0.9;
  for (let count = Math.max(4, Math.min(8, Math.floor(width / (em * 5)))); ; count--) {
    const ticks = ticksOf(axis, scale, Math.max(1, count)).slice(0, count > 0 ? undefined : 1);
    const labels = truncateAll(
      ticks.map(({ label }) => label),
      width,
      small,
    );
    const halves = labels.map((label) => textWidth(label, small) / 2);
    const centres = ticks.map(({ value }, i) =>
      Math.max(halves[i] - reach, Math.min(scale(value), width + reach - halves[i])),
    );
    const apart = centres.every(
      (centre, i) => i === 0 || Math.abs(centre - centres[i - 1]) >= halves[i] + halves[i - 1] + em * 0.6,
    );
    if (apart) return ticks.map(({ value }, i) => ({ value, label: labels[i], centre: centres[i] }));
  }
}

/** The line, ticks and labels of a horizontal axis. `ticks` are in pixels, for grid lines. */
export function bottomAxis(
  pen: Pen,
  axis: Axis,
  scale: Scale,
  width: number,
  before: number,
): BottomLabels & { ticks: number[] } {
  const stroke = pen.theme.axis;
  const tickLength = pen.em * 0.3;
  if (axis.categories && !axis.bare) {
    const names = columnNames(pen, axis.categories, scale, width / axis.categories.length, before);
    const draw = (at: Pen): void => {
      at.line(0, 0, width, 0, { stroke });
      names.draw(at);
    };
    return { height: names.height, ticks: [], draw };
  }
  const ticks = spacedTicks(pen, axis, scale, width);
  return {
    height: axis.bare ? 0 : pen.em * 1.55,
    ticks: ticks.map(({ value }) => scale(value)),
    draw(at) {
      const marks = ticks.map(({ value }) => `M${round(scale(value))},0v${round(tickLength)}`);
      at.path(`M0,0H${round(width)}${marks.join('')}`, { stroke });
      for (const { label, centre } of ticks) at.text(label, centre, pen.em, { anchor: 'middle' });
    },
  };
}

/** The ticks of a vertical axis, far enough apart for their labels. */
function leftTicks(pen: Pen, axis: Axis, scale: Scale, height: number): Tick[] {
  const ticks = ticksOf(axis, scale, Math.max(2, Math.min(6, Math.round(height / (pen.em * 3.2)))));
  if (axis.categories) return ticks;
  let last = Infinity;
  return ticks.filter(({ value }) => {
    if (Math.abs(scale(value) - last) < pen.em) return false;
    last = scale(value);
    return true;
  });
}

/** Grid lines across the plot and, where there is a gutter, their labels. */
export function drawLeftAxis(
  pen: Pen,
  axis: Axis,
  scale: Scale,
  plot: { width: number; height: number },
  gutter: number,
): void {
  const ticks = leftTicks(pen, axis, scale, plot.height);
  pen.path(ticks.map(({ value }) => `M0,${round(scale(value))}H${round(plot.width)}`).join(''), {
    stroke: pen.theme.grid,
  });
  if (gutter === 0 || axis.bare) return;
  if (axis.categories) return drawRowNames(pen, axis.categories, scale, plot.height / ticks.length, gutter);
  const labels = truncateAll(
    ticks.map(({ label }) => label),
    gutter - PAD * pen.em,
    pen.small,
  );
  ticks.forEach(({ value }, i) => pen.text(labels[i], -PAD * pen.em, scale(value), { anchor: 'end' }));
}
