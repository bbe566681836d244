import { bisectRight } from 'd3-array';

/** The natural cubic spline through some points, whose `knots` rise. Beyond the ends it runs straight. */
export function naturalSpline(knots: number[], values: number[]): (x: number) => number {
  const last = knots.length - 1;
  const widths = knots.slice(1).map((knot, i) => knot - knots[i]);
  const slopes = widths.map((width, i) => (values[i + 1] - values[i]) / width);
  // The second derivatives solve a tridiagonal system, and are 0 at both ends.
  const bends = knots.map(() => 0);
  const carried = knots.map(() => 0);
  for (let i = 1; i < last; i++) {
    const pivot = 2 * (widths[i - 1] + widths[i]) - widths[i - 1] * carried[i - 1];
    carried[i] = widths[i] / pivot;
    bends[i] = (6 * (slopes[i] - slopes[i - 1]) - widths[i - 1] * bends[i - 1]) / pivot;
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= carried[i] * bends[i + 1];

  return (x) => {
    const i = Math.max(0, Math.min(last - 1, bisectRight(knots, x) - 1));
    const width = widths[i];
    const into = Math.max(0, Math.min(width, x - knots[i]));
    const first = slopes[i] - (width * (2 * bends[i] + bends[i + 1])) / 6;
    const third = (bends[i + 1] - bends[i]) / width;
    const value = values[i] + into * (first + into * (bends[i] / 2 + (into * third) / 6));
    const slope = first + into * (bends[i] + (into * third) / 2);
    return value + slope * (x - knots[i] - into);
  };
}
