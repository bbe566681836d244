import { range } from 'd3-array';
import { interpolateRgb } from 'd3-interpolate';
import type { Chart } from '../canvas';
import { drawFigure, type Heading } from '../layout/frame';
import { boxPath, hooks } from '../pen';
import { fillOf, type Style } from '../style';

interface HeatChart extends Heading {
  /** A square of probabilities. */
  cells: number[][];
  /** One for each row, drawn beside it and above its column. */
  margins: Style[];
}

const SHADES = 10;
const LARGEST_SIDE = 38;
/** In pixels. Without it, rounding can leave a seam between two rows. */
const OVERLAP = 0.1;

/** Cells of one shade make one path, and neighbours in a row one box, so that a large matrix stays a small file. */
function pathsOf(cells: number[][], size: number): string[] {
  const paths = range(SHADES + 1).map(() => '');
  cells.forEach((row, i) => {
    const shades = row.map((value) => Math.round(value * SHADES));
    for (let from = 0, to = 1; from < shades.length; to++) {
      if (shades[to] === shades[from]) continue;
      paths[shades[from]] += boxPath(from * size, i * size, (to - from) * size, size + OVERLAP);
      from = to;
    }
  });
  return paths;
}

/** A matrix of probabilities in shades of the text's colour, which leaves the hues to its margins. */
export const heatChart: Chart<HeatChart> = (canvas, chart) => {
  const { cells, margins } = chart;
  const { text, background } = canvas.theme;
  const shadeOf = (value: number): string => interpolateRgb(background, text)(0.04 + 0.86 * value);
  const key = [0, 0.2, 0.5, 0.8, 1].map((value) => ({
    label: `${100 * value}%`,
    color: shadeOf(value),
  }));
  return drawFigure(
    { ...chart, legend: [...key, ...(chart.legend ?? [])] },
    canvas,
    ({ pen, width, height }) => {
      const strip = 0.6 * pen.em;
      const margin = 0.9 * pen.em;
      const side = Math.max(8 * pen.em, Math.min(width, height ?? Infinity, LARGEST_SIDE * pen.em) - margin);
      const size = side / Math.max(1, cells.length);
      const grid = pen.at(margin, margin, { 'shape-rendering': 'crispEdges' });
      pathsOf(cells, size).forEach((path, shade) => {
        const tip = `About ${(100 * shade) / SHADES}%`;
        grid.path(path, { fill: shadeOf(shade / SHADES), ...hooks({ tip }) });
      });
      margins.forEach((style, i) => {
        const boxes =
          boxPath(-margin, i * size, strip, size + OVERLAP) +
          boxPath(i * size, -margin, size + OVERLAP, strip);
        grid.path(boxes, { ...fillOf(pen, style), ...hooks(style) });
      });
      return margin + size * cells.length;
    },
  );
};
