import { addPairTo, addTo, storeApart } from './vectors';

function plusTimes(sum: v128, factor: v128, other: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, other));
}

/**
 * Writes points × clusters of log densities. Points lie in blocks of eight, variable by variable. A cluster is its
 * log constant and then, for each variable i, an offset and i + 1 factors, whose sum is squared and subtracted.
 */
export function scorePoints(
  points: usize,
  blocks: usize,
  dimension: usize,
  terms: usize,
  clusters: usize,
  into: usize,
): void {
  const stride = clusters << 3;
  for (let block: usize = 0; block < blocks; block++, points += dimension << 6, into += stride << 3)
    for (let k: usize = 0, term = terms; k < stride; k += 8) {
      let first = v128.load64_splat(term);
      let second = first;
      let third = first;
      let fourth = first;
      term += 8;
      for (let last = points; last < points + (dimension << 6); last += 64) {
        let a = v128.load64_splat(term);
        let b = a;
        let c = a;
        let d = a;
        term += 8;
        for (let at = points; at <= last; at += 64, term += 8) {
          const factor = v128.load64_splat(term);
          a = plusTimes(a, factor, v128.load(at, 0));
          b = plusTimes(b, factor, v128.load(at, 16));
          c = plusTimes(c, factor, v128.load(at, 32));
          d = plusTimes(d, factor, v128.load(at, 48));
        }
        first = f64x2.sub(first, f64x2.mul(a, a));
        second = f64x2.sub(second, f64x2.mul(b, b));
        third = f64x2.sub(third, f64x2.mul(c, c));
        fourth = f64x2.sub(fourth, f64x2.mul(d, d));
      }
      storeApart(into + k, stride, first);
      storeApart(into + k + 2 * stride, stride, second);
      storeApart(into + k + 4 * stride, stride, third);
      storeApart(into + k + 6 * stride, stride, fourth);
    }
}

/** Adds each row of `values` to its cluster's row of `sums`, whose rows have an even `width`. */
export function sumPoints(
  values: usize,
  count: usize,
  dimension: usize,
  clusterOf: usize,
  clusters: usize,
  width: usize,
  sizes: usize,
  sums: usize,
): void {
  for (let point: usize = 0; point < count; point++, values += dimension << 3) {
    const cluster = <usize>load<u8>(clusterOf + point);
    if (cluster >= clusters) continue;
    addTo(sizes + (cluster << 3), 1);
    const sum = sums + ((cluster * width) << 3);
    for (let at: usize = 0; at < dimension << 3; at += 16) addPairTo(sum + at, v128.load(values + at));
  }
}

/** Adds each point's products about its cluster's mean to the lower triangles in clusters × width × width. */
export function scatterPoints(
  values: usize,
  count: usize,
  dimension: usize,
  clusterOf: usize,
  clusters: usize,
  width: usize,
  means: usize,
  scatters: usize,
  centred: usize,
): void {
  const stride = width << 3;
  for (let point: usize = 0; point < count; point++, values += dimension << 3) {
    const cluster = <usize>load<u8>(clusterOf + point);
    if (cluster >= clusters) continue;
    const mean = means + cluster * stride;
    let row = scatters + cluster * width * stride;
    for (let i: usize = 0; i < stride; i += 16, row += 2 * stride) {
      const pair = f64x2.sub(v128.load(values + i), v128.load(mean + i));
      const upper = v128.shuffle<f64>(pair, pair, 0, 0);
      const lower = v128.shuffle<f64>(pair, pair, 1, 1);
      v128.store(centred + i, pair);
      for (let j: usize = 0; j <= i; j += 16) {
        const others = v128.load(centred + j);
        addPairTo(row + j, f64x2.mul(upper, others));
        addPairTo(row + stride + j, f64x2.mul(lower, others));
      }
    }
  }
}
