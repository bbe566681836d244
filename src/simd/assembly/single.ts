// Constants are read from memory: V8 builds a vector literal anew, in three instructions, at every use.
const EXP = memory.data<f32>([
  -80, 1.44269504089, 12582912, 1, 0.693147202855, 0.240226479136, 0.0555033247116, 0.00961843735767,
  0.00133988744027, 0.000153533618832,
]);
const LOG = memory.data<f32>([0.707106781187, 1, 2.88539008178, 0.961796675, 0.57658454, 0.43425594]);

function constant(table: usize, index: usize): v128 {
  return v128.load32_splat(table + (index << 2));
}

function horner(sum: v128, x: v128, table: usize, index: usize): v128 {
  return f32x4.add(f32x4.mul(sum, x), constant(table, index));
}

/** eˣ of four singles up to 80. Below −80 and at NaN it is exactly 0, so that the impossible is never drawn. */
export function exp(x: v128): v128 {
  const power = f32x4.mul(x, constant(EXP, 1));
  // Adding 1.5 · 2²³ rounds to a whole number, and leaves it in the low bits.
  const shifted = f32x4.add(power, constant(EXP, 2));
  const rest = f32x4.sub(power, f32x4.sub(shifted, constant(EXP, 2)));
  const square = f32x4.mul(rest, rest);
  const high = horner(horner(constant(EXP, 9), rest, EXP, 8), rest, EXP, 7);
  const middle = f32x4.add(f32x4.mul(high, square), horner(constant(EXP, 6), rest, EXP, 5));
  const sum = f32x4.add(f32x4.mul(middle, square), horner(constant(EXP, 4), rest, EXP, 3));
  return v128.and(i32x4.add(sum, i32x4.shl(shifted, 23)), f32x4.lt(constant(EXP, 0), x));
}

/** log₂ of four positive singles, by the series of artanh on a mantissa between √½ and √2. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, constant(LOG, 0)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, constant(LOG, 1)), f32x4.add(mantissa, constant(LOG, 1)));
  const square = f32x4.mul(ratio, ratio);
  const series = horner(horner(horner(constant(LOG, 5), square, LOG, 4), square, LOG, 3), square, LOG, 2);
  return f32x4.add(f32x4.convert_i32x4_s(exponent), f32x4.mul(series, ratio));
}
