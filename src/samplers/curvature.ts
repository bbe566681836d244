import { cholesky } from '../math/linear-algebra';

/** In standard deviations: short enough for the third derivatives not to matter, long enough for rounding not to. */
const STEP = 0.01;
/** The shares of each coordinate's own precision that are added, in turn, until the curvature is positive. */
const RIDGES = [0.02, 0.1, 0.3, 1, 3];

/**
 * The Cholesky factor of minus the Hessian of a log density, by finite differences. `sds` are rough standard deviations
 * of the coordinates. Null where the density is far from having a peak there.
 */
export function curvatureRoot(
  logDensity: (position: Float64Array) => number,
  position: Float64Array,
  sds: Float64Array,
): Float64Array | null {
  const size = position.length;
  const moved = (sign: number, ...coordinates: number[]): number => {
    const point = position.slice();
    for (const i of coordinates) point[i] += sign * STEP * sds[i];
    return logDensity(point);
  };
  const here = logDensity(position);
  const ahead = position.map((_, i) => moved(1, i));
  const curvature = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      const drop = j < i ? ahead[i] + ahead[j] - here - moved(1, i, j) : 2 * here - ahead[i] - moved(-1, i);
      curvature[i * size + j] = drop / (STEP * STEP * sds[i] * sds[j]);
    }
  for (const ridge of RIDGES) {
    const root = curvature.slice();
    for (let i = 0; i < size; i++) root[i * size + i] += ridge / sds[i] ** 2;
    if (cholesky(root, size, root)) return root;
  }
  return null;
}
