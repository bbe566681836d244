// The exponential and the logarithm of two doubles, to about 1e-14. Constants lie in memory, as in single.ts.
const EXP = memory.data<f64>([-700, 1.4426950408889634, 6755399441055744, 0.6931471805599453]);
/** 1 / n! */
const TAYLOR = memory.data<f64>([
  1.0, 1.0, 0.5, 0.16666666666666666, 0.041666666666666664, 0.008333333333333333, 0.001388888888888889,
  0.0001984126984126984, 2.48015873015873e-5, 2.7557319223985893e-6, 2.755731922398589e-7,
  2.505210838544172e-8,
]);
const LOG = memory.data<f64>([0.7071067811865476, 1, 4503599627370496, 0.6931471805599453, 4503599627371518]);
/** The bits of √½ without its exponent, and the mask that keeps such bits. */
const BITS = memory.data<u64>([0x6a09e667f3bcd, 0xfffffffffffff]);
/** 2 / (2n + 1) */
const ARTANH = memory.data<f64>([
  2.0, 0.6666666666666666, 0.4, 0.2857142857142857, 0.2222222222222222, 0.18181818181818182,
  0.15384615384615385, 0.13333333333333333, 0.11764705882352941,
]);

function constant(table: usize, index: usize): v128 {
  return v128.load64_splat(table + (index << 3));
}

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Four terms of a series, from `first` on, by Estrin's scheme, whose chains of dependence are short. */
function cubic(table: usize, first: usize, x: v128, square: v128): v128 {
  const low = multiplyAdd(constant(table, first + 1), x, constant(table, first));
  return multiplyAdd(multiplyAdd(constant(table, first + 3), x, constant(table, first + 2)), square, low);
}

/** For x up to 700. Below −700 it is 0. */
export function exp(x: v128): v128 {
  const shifted = multiplyAdd(x, constant(EXP, 1), constant(EXP, 2));
  const rest = f64x2.sub(x, f64x2.mul(f64x2.sub(shifted, constant(EXP, 2)), constant(EXP, 3)));
  const square = f64x2.mul(rest, rest);
  const fourth = f64x2.mul(square, square);
  const high = multiplyAdd(cubic(TAYLOR, 8, rest, square), fourth, cubic(TAYLOR, 4, rest, square));
  const sum = multiplyAdd(high, fourth, cubic(TAYLOR, 0, rest, square));
  return v128.and(i64x2.add(sum, i64x2.shl(shifted, 52)), f64x2.lt(constant(EXP, 0), x));
}

/** For positive x that is not subnormal. */
export function log(x: v128): v128 {
  const bits = i64x2.sub(x, constant(BITS, 0));
  const mantissa = i64x2.add(v128.and(bits, constant(BITS, 1)), constant(LOG, 0));
  const ratio = f64x2.div(f64x2.sub(mantissa, constant(LOG, 1)), f64x2.add(mantissa, constant(LOG, 1)));
  const square = f64x2.mul(ratio, ratio);
  const fourth = f64x2.mul(square, square);
  const eighth = f64x2.mul(fourth, fourth);
  const high = multiplyAdd(constant(ARTANH, 8), eighth, cubic(ARTANH, 4, square, fourth));
  const series = multiplyAdd(high, eighth, cubic(ARTANH, 0, square, fourth));
  // The exponent, which is biased by 1022, is read as the low bits of 2⁵².
  const whole = f64x2.sub(v128.or(i64x2.shr_u(bits, 52), constant(LOG, 2)), constant(LOG, 4));
  return multiplyAdd(whole, constant(LOG, 3), f64x2.mul(series, ratio));
}
