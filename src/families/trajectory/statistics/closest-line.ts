import { evenlySpaced } from '../../../math/estimate';
import { addRow, leastSquares, triangle } from '../../../math/moments';
import type { Outcome } from '../model/outcome';

const TIMES = 50;

/** The level and slope of the line that is closest to a cluster's curve, in the units' own terms. */
export function lineOf(
  outcome: Outcome,
  state: Float64Array,
  cluster: number,
  times: Float64Array,
): Float64Array {
  const moments = new Float64Array(triangle(3));
  for (const visit of evenlySpaced(times.length, TIMES)) {
    const row = outcome.basis.rowAt(times[visit]);
    const own = Float64Array.of(
      ...row.subarray(outcome.basis.width),
      outcome.coefficients.predictor(state, cluster, row),
    );
    addRow(own, 0, 3, 1, moments, 0);
  }
  return leastSquares(moments, 2).coefficients;
}
