import { exp, log } from './double';
import { storeApart } from './vectors';

// Log densities of rows given their linear predictors, without the terms that those do not change. `rows` holds five
// arrays, `stride` bytes apart: values and predictors, then the log densities with their first derivatives and their
// second ones, negated.

function write(at: usize, stride: usize, logs: v128, slopes: v128, curvatures: v128): void {
  v128.store(at + 2 * stride, logs);
  v128.store(at + 3 * stride, slopes);
  v128.store(at + 4 * stride, curvatures);
}

/** The logistic function, given e^−|x|. */
function logistic(x: v128, small: v128): v128 {
  const one = f64x2.splat(1);
  return f64x2.div(v128.bitselect(small, one, f64x2.lt(x, f64x2.splat(0))), f64x2.add(one, small));
}

function bernoulliVariance(chance: v128): v128 {
  return f64x2.mul(chance, f64x2.sub(f64x2.splat(1), chance));
}

export function scoreBinary(rows: usize, stride: usize, count: usize): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let at = rows; at < rows + (count << 3); at += 16) {
    const value = v128.load(at);
    const predictor = v128.load(at + stride);
    const small = exp(f64x2.neg(f64x2.abs(predictor)));
    const chance = logistic(predictor, small);
    const normaliser = f64x2.add(f64x2.pmax(predictor, zero), log(f64x2.add(one, small)));
    const logs = f64x2.sub(f64x2.mul(value, predictor), normaliser);
    write(at, stride, logs, f64x2.sub(value, chance), bernoulliVariance(chance));
  }
}

/** A value is the number of its category, which lies between that threshold and the next. */
export function scoreOrdinal(rows: usize, stride: usize, count: usize, thresholds: usize): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let at = rows; at < rows + (count << 3); at += 16) {
    const first = v128.load(thresholds + ((<usize>load<f64>(at)) << 3));
    const second = v128.load(thresholds + ((<usize>load<f64>(at, 8)) << 3));
    const predictor = v128.load(at + stride);
    const below = f64x2.sub(v128.shuffle<f64>(first, second, 0, 2), predictor);
    const above = f64x2.sub(predictor, v128.shuffle<f64>(first, second, 1, 3));
    const smallBelow = exp(f64x2.neg(f64x2.abs(below)));
    const smallAbove = exp(f64x2.neg(f64x2.abs(above)));
    const lower = logistic(below, smallBelow);
    const higher = logistic(above, smallAbove);
    const misfit = f64x2.add(
      f64x2.add(f64x2.pmax(below, zero), f64x2.pmax(above, zero)),
      log(f64x2.mul(f64x2.add(one, smallBelow), f64x2.add(one, smallAbove))),
    );
    const curvatures = f64x2.add(bernoulliVariance(lower), bernoulliVariance(higher));
    write(at, stride, f64x2.neg(misfit), f64x2.sub(lower, higher), curvatures);
  }
}

/** Poisson where `dispersion` is 0, and otherwise negative binomial. `zeroOdds` are those of an extra zero. */
export function scoreCounts(
  rows: usize,
  stride: usize,
  count: usize,
  dispersion: f64,
  zeroOdds: f64,
  largestPredictor: f64,
): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const excess = f64x2.splat(dispersion);
  const size = f64x2.splat(1 / dispersion);
  const odds = f64x2.splat(zeroOdds);
  const largest = f64x2.splat(largestPredictor);
  for (let at = rows; at < rows + (count << 3); at += 16) {
    const value = v128.load(at);
    const predictor = f64x2.pmin(v128.load(at + stride), largest);
    const mean = exp(predictor);
    let misfit = mean;
    let slopes = f64x2.sub(value, mean);
    let curvatures = mean;
    if (dispersion > 0) {
      const extra = f64x2.mul(excess, mean);
      const widening = f64x2.add(one, extra);
      const inverse = f64x2.div(one, widening);
      // What rounding took from 1 + extra, which a large size would magnify.
      const lost = f64x2.mul(f64x2.sub(extra, f64x2.sub(widening, one)), inverse);
      misfit = f64x2.mul(f64x2.add(value, size), f64x2.add(log(widening), lost));
      slopes = f64x2.mul(slopes, inverse);
      const weight = f64x2.mul(f64x2.add(one, f64x2.mul(excess, value)), inverse);
      curvatures = f64x2.mul(f64x2.mul(mean, inverse), weight);
    }
    let logs = f64x2.sub(f64x2.mul(value, predictor), misfit);
    const isZero = f64x2.eq(value, zero);
    if (zeroOdds > 0 && v128.any_true(isZero)) {
      const ordinary = exp(f64x2.neg(misfit));
      const total = f64x2.add(odds, ordinary);
      const share = f64x2.div(ordinary, total);
      const doubt = f64x2.mul(bernoulliVariance(share), f64x2.mul(slopes, slopes));
      const mixed = f64x2.pmax(f64x2.sub(f64x2.mul(share, curvatures), doubt), zero);
      logs = v128.bitselect(log(total), logs, isZero);
      curvatures = v128.bitselect(mixed, curvatures, isZero);
      slopes = v128.bitselect(f64x2.mul(share, slopes), slopes, isZero);
    }
    write(at, stride, logs, slopes, curvatures);
  }
}

/** Mills's ratio from z = 0 up. `series` holds its pivot c, its number of terms, and those of (z + c) times it in Chebyshev's polynomials of (z − c) / (z + c). */
function millsRatio(z: v128, series: usize): v128 {
  const pivot = v128.load64_splat(series);
  const inverse = f64x2.div(f64x2.splat(1), f64x2.add(z, pivot));
  const x = f64x2.mul(f64x2.sub(z, pivot), inverse);
  const twice = f64x2.add(x, x);
  let next = f64x2.splat(0);
  let afterNext = next;
  for (let term = series + 8 + ((<usize>load<f64>(series, 8)) << 3); term > series + 16; term -= 8) {
    const sum = f64x2.add(f64x2.mul(twice, next), f64x2.sub(v128.load64_splat(term), afterNext));
    afterNext = next;
    next = sum;
  }
  return f64x2.mul(
    f64x2.add(f64x2.mul(x, next), f64x2.sub(v128.load64_splat(series, 16), afterNext)),
    inverse,
  );
}

/** Two rows that lie at the floor or the ceiling. They may be the same. */
function scoreTails(
  first: usize,
  second: usize,
  stride: usize,
  floor: f64,
  inverse: v128,
  series: usize,
): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const value = v128.load64_lane(second, v128.load64_splat(first), 1);
  const predictor = v128.load64_lane(second + stride, v128.load64_splat(first + stride), 1);
  const outwards = v128.bitselect(inverse, f64x2.neg(inverse), f64x2.gt(value, f64x2.splat(floor)));
  const z = f64x2.mul(f64x2.sub(value, predictor), outwards);
  const logDensity = f64x2.sub(
    f64x2.mul(f64x2.mul(z, z), f64x2.splat(-0.5)),
    f64x2.splat(0.9189385332046728),
  );
  const density = exp(logDensity);
  const ratio = millsRatio(f64x2.abs(z), series);
  // Beyond the mean, the tail is kept in units of the density, which may underflow.
  const isBeyond = f64x2.ge(z, zero);
  const tail = v128.bitselect(ratio, f64x2.sub(one, f64x2.mul(density, ratio)), isBeyond);
  const hazard = f64x2.div(v128.bitselect(one, density, isBeyond), tail);
  const slopes = f64x2.mul(hazard, outwards);
  const curvatures = f64x2.pmax(f64x2.mul(slopes, f64x2.mul(f64x2.sub(hazard, z), outwards)), zero);
  storeApart(first + 2 * stride, second - first, f64x2.add(log(tail), v128.and(logDensity, isBeyond)));
  storeApart(first + 3 * stride, second - first, slopes);
  storeApart(first + 4 * stride, second - first, curvatures);
}

/** Normal, where a value at the floor or the ceiling stands for all beyond it. */
export function scoreCensored(
  rows: usize,
  stride: usize,
  count: usize,
  sd: f64,
  floor: f64,
  ceiling: f64,
  series: usize,
): void {
  const inverse = f64x2.splat(1 / sd);
  const precision = f64x2.mul(inverse, inverse);
  const half = f64x2.splat(-0.5);
  const end = rows + (count << 3);
  for (let at = rows; at < end; at += 16) {
    const gap = f64x2.sub(v128.load(at), v128.load(at + stride));
    const slopes = f64x2.mul(gap, precision);
    write(at, stride, f64x2.mul(f64x2.mul(gap, half), slopes), slopes, precision);
  }
  let waiting: usize = 0;
  for (let at = rows; at < end; at += 8) {
    const value = load<f64>(at);
    if (value > floor && value < ceiling) continue;
    if (waiting) scoreTails(waiting, at, stride, floor, inverse, series);
    waiting = waiting ? 0 : at;
  }
  if (waiting) scoreTails(waiting, waiting, stride, floor, inverse, series);
}
