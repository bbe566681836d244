import { dot } from './linear-algebra';

// Moments are the cross-products of a regression's rows (terms, then outcome), as a lower triangle row by row.

/** A term whose variation the earlier ones leave less of than this is taken to be their combination. */
const RANK_TOLERANCE = 1e-12;

/** Where row `i` begins; also the size of a triangle of `i` rows. */
export const triangle = (i: number): number => (i * (i + 1)) >> 1;

/** Adds the weighted products of the row that begins at `from`. */
export function addRow(
  rows: Float64Array,
  from: number,
  width: number,
  weight: number,
  moments: Float64Array,
  at: number,
): void {
  for (let i = 0; i < width; i++) {
    const weighted = weight * rows[from + i];
    for (let j = 0; j <= i; j++) moments[at++] += weighted * rows[from + j];
  }
}

/** Writes the weights whose dot product with moments is the sum of the squares of `contrast` · row. */
export function squareWeights(
  contrast: Float64Array,
  from: number,
  width: number,
  into: Float64Array,
  at: number,
): void {
  for (let i = 0; i < width; i++)
    for (let j = 0; j <= i; j++) into[at++] = (j < i ? 2 : 1) * contrast[from + i] * contrast[from + j];
}

/** The Cholesky factor in the same layout, with a column of zeros for each term that adds nothing. */
export function rootOf(
  moments: Float64Array,
  width: number,
  root: Float64Array = new Float64Array(triangle(width)),
): Float64Array {
  for (let i = 0; i < width; i++)
    for (let j = 0; j <= i; j++) {
      const at = triangle(i) + j;
      const left = moments[at] - dot(root, triangle(i), root, triangle(j), j);
      const pivot = root[triangle(j) + j];
      if (j < i) root[at] = pivot > 0 ? left / pivot : 0;
      else root[at] = left > RANK_TOLERANCE * moments[at] ? Math.sqrt(left) : 0;
    }
  return root;
}

export interface LeastSquares {
  /** 0 for a term that adds nothing. */
  coefficients: Float64Array;
  rank: number;
  squares: number;
}

/** Regresses entry `target` of the rows on the first `count`. */
export function leastSquares(moments: Float64Array, target: number, count = target): LeastSquares {
  const root = rootOf(moments, target + 1);
  const coefficients = root.slice(triangle(target), triangle(target) + count);
  let rank = 0;
  for (let j = count - 1; j >= 0; j--) {
    const pivot = root[triangle(j) + j];
    if (pivot === 0) continue;
    rank++;
    coefficients[j] /= pivot;
    for (let k = 0; k < j; k++) coefficients[k] -= root[triangle(j) + k] * coefficients[j];
  }
  const rest = triangle(target) + count;
  return { coefficients, rank, squares: dot(root, rest, root, rest, target + 1 - count) };
}
