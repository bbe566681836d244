import type { Points } from '../../../math/k-means';
import type { Design } from './design';
import { leastSquares, rootOf, triangle } from '../../../math/moments';

/** A unit's own fit is steadied by this many average rows, so that a short series is not an outlier. */
const BORROWED_ROWS = 2;
const MOST_STRETCHES = 100;

/**
 * Each unit's own coefficients of the first `own` terms, in coordinates where distance is the difference in fitted
 * values, in residual standard deviations. `withVariance` adds the log of its residual variance.
 */
export function coefficientSketch(design: Design, own: number, withVariance: boolean): Points {
  const { width, totals, counts } = design;
  const average = totals.map((total) => total / Math.max(1, design.positions.length));
  const root = rootOf(average, width);
  const variance = design.meanSquare(width - 1) || 1;
  const dimension = own + Number(withVariance);
  const values = new Float64Array(counts.length * dimension);
  counts.forEach((count, unit) => {
    const moments = design.momentsOf(unit).map((moment, m) => moment + BORROWED_ROWS * average[m]);
    const { coefficients, squares } = leastSquares(moments, width - 1, own);
    for (let i = 0; i < own; i++)
      for (let j = 0; j <= i; j++)
        values[unit * dimension + j] += (root[triangle(i) + j] * coefficients[i]) / Math.sqrt(variance);
    if (withVariance)
      values[unit * dimension + own] =
        Math.log(squares / (count + BORROWED_ROWS) / variance || 1) / Math.SQRT2;
  });
  return { count: counts.length, dimension, values };
}

/** Each unit's residuals along the calendar, in its own standard deviations: units that share regimes move together. */
export function residualSketch(design: Design): Points {
  const { width, counts, offsets, positions } = design;
  const periods = design.panel.periods.length;
  const dimension = Math.min(periods, MOST_STRETCHES);
  const values = new Float64Array(counts.length * dimension);
  const row = new Float64Array(width);
  counts.forEach((count, unit) => {
    const sd = Math.sqrt(design.momentsOf(unit)[design.stride - 1] / count) || 1;
    for (let r = offsets[unit]; r < offsets[unit + 1]; r++) {
      design.read(r, design.pilot, row);
      const stretch = Math.floor((design.periodAt(unit, positions[r]) * dimension) / periods);
      values[unit * dimension + stretch] += row[width - 1] / sd;
    }
  });
  return { count: counts.length, dimension, values };
}
