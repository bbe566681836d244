import { log } from './double';
import { storeApart } from './vectors';

/**
 * Writes units × clusters of log densities. Units lie in pairs: their counts, their constants, then their moments. A
 * cluster is its log variance, then the weights that make the moments a standardised sum of squares. `df` is 0 for
 * normal errors.
 */
export function scoreResiduals(
  units: usize,
  pairs: usize,
  moments: usize,
  terms: usize,
  clusters: usize,
  df: f64,
  into: usize,
): void {
  const stride = clusters << 3;
  const degrees = f64x2.splat(df);
  const inverse = f64x2.splat(1 / df);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  for (let pair: usize = 0; pair < pairs; pair++, units += (moments + 2) << 4, into += stride << 1) {
    const counts = v128.load(units);
    for (let k: usize = 0, term = terms; k < stride; k += 8, term += (moments + 1) << 3) {
      let misfit = zero;
      for (let m: usize = 0; m < moments; m++)
        misfit = f64x2.add(
          misfit,
          f64x2.mul(v128.load(units + (m << 4), 32), v128.load64_splat(term + (m << 3), 8)),
        );
      misfit = f64x2.pmax(misfit, zero);
      if (df > 0)
        misfit = f64x2.mul(f64x2.add(degrees, counts), log(f64x2.add(one, f64x2.mul(misfit, inverse))));
      const deviance = f64x2.add(misfit, f64x2.mul(counts, v128.load64_splat(term)));
      storeApart(into + k, stride, f64x2.sub(v128.load(units, 16), f64x2.mul(deviance, half)));
    }
  }
}
