import { log } from './double';
import { addressAt } from './vectors';

/** Of what is kept for each design: six pairs. */
const SCORED: usize = 96;

function dot(numbers: usize, pairs: usize, count: usize): v128 {
  let sums = f64x2.splat(0);
  for (let j: usize = 0; j < count; j++)
    sums = f64x2.add(sums, f64x2.mul(v128.load64_splat(numbers + (j << 3)), v128.load(pairs + (j << 4))));
  return sums;
}

function scoreDesigns(
  designs: usize,
  count: usize,
  width: usize,
  hasOwn: bool,
  terms: usize,
  table: usize,
): void {
  const products = (width * (width + 1)) >> 1;
  const firstRow = (products + 1) << 3;
  const secondRow = firstRow + ((width + 1) << 3);
  const curve = terms + 80;
  const half = f64x2.splat(0.5);
  const one = f64x2.splat(1);
  const first = v128.load(terms, 32);
  const between = v128.load(terms, 48);
  const second = v128.load(terms, 64);
  const area = f64x2.sub(f64x2.mul(first, second), f64x2.mul(between, between));
  for (
    let design: usize = 0;
    design < count;
    design++, designs += secondRow + ((width + 2) << 3), table += SCORED
  ) {
    const squares = dot(designs + 8, curve + (width << 4), products);
    const peak = f64x2.sub(
      f64x2.mul(v128.load64_splat(designs), v128.load(terms)),
      f64x2.mul(v128.load(terms, 16), squares),
    );
    v128.store(table, peak);
    if (!hasOwn) continue;
    const firstSquares = v128.load64_splat(designs + firstRow + (width << 3));
    const mixed = v128.load64_splat(designs + secondRow + (width << 3));
    const secondSquares = v128.load64_splat(designs + secondRow + (width << 3), 8);
    const shared = f64x2.mul(between, mixed);
    const trace = f64x2.add(
      f64x2.add(f64x2.mul(first, firstSquares), f64x2.mul(second, secondSquares)),
      f64x2.add(shared, shared),
    );
    const volume = f64x2.pmax(
      f64x2.sub(f64x2.mul(firstSquares, secondSquares), f64x2.mul(mixed, mixed)),
      f64x2.splat(0),
    );
    const determinant = f64x2.add(f64x2.add(one, trace), f64x2.mul(area, volume));
    const inverse = f64x2.div(one, determinant);
    v128.store(table, f64x2.sub(peak, f64x2.mul(half, log(determinant))));
    v128.store(table, dot(designs + firstRow, curve, width), 16);
    v128.store(table, dot(designs + secondRow, curve, width), 32);
    v128.store(table, f64x2.mul(f64x2.add(first, f64x2.mul(area, secondSquares)), inverse), 48);
    v128.store(table, f64x2.mul(f64x2.sub(between, f64x2.mul(area, mixed)), f64x2.add(inverse, inverse)), 64);
    v128.store(table, f64x2.mul(f64x2.add(second, f64x2.mul(area, firstSquares)), inverse), 80);
  }
}

/**
 * Writes each unit's normal log density under `lanes` clusters, one or two, from the cross-products of simd/curves.ts.
 * `terms` are pairs: a visit's log density at the curve, half the precision, the three entries of the own terms'
 * covariance in error variances, the curve, and the weights that make a design the curve's sum of squares.
 */
export function scoreCurves(
  designs: usize,
  designCount: usize,
  values: usize,
  designOf: usize,
  constants: usize,
  units: usize,
  width: usize,
  hasOwn: bool,
  terms: usize,
  table: usize,
  lanes: usize,
  into: usize,
  stride: usize,
): void {
  scoreDesigns(designs, designCount, width, hasOwn, terms, table);
  const half = v128.load(terms, 16);
  for (let unit: usize = 0; unit < units; unit++, values += (width + 3) << 3, into += stride) {
    const scored = table + addressAt(designOf, unit) * SCORED;
    const own = values + (width << 3);
    const along = dot(values, terms + 80, width);
    let fit = f64x2.sub(f64x2.add(along, along), v128.load64_splat(own, 16));
    if (hasOwn) {
      const first = f64x2.sub(v128.load64_splat(own), v128.load(scored, 16));
      const second = f64x2.sub(v128.load64_splat(own, 8), v128.load(scored, 32));
      const withFirst = f64x2.add(
        f64x2.mul(v128.load(scored, 48), first),
        f64x2.mul(v128.load(scored, 64), second),
      );
      fit = f64x2.add(
        fit,
        f64x2.add(f64x2.mul(first, withFirst), f64x2.mul(v128.load(scored, 80), f64x2.mul(second, second))),
      );
    }
    const logs = f64x2.add(
      f64x2.add(v128.load(scored), f64x2.mul(half, fit)),
      v128.load64_splat(constants + (unit << 3)),
    );
    if (lanes === 2) v128.store(into, logs);
    else v128.store64_lane(into, logs, 0);
  }
}
