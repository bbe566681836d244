// The grid of ../scale-grid.ts, with four nodes in the lanes. Scales are relative to shape / rate.
import { log as logOfPair } from './double';
import { exp } from './single';

const MOST_BYTES: usize = 64 * 16;
const SCALES = memory.data(<i32>MOST_BYTES, 16);
const EXPONENTS = memory.data(<i32>MOST_BYTES, 16);
const WEIGHTS = memory.data(<i32>MOST_BYTES, 16);
const PEAK = memory.data(4, 4);
/** The nodes of a block, in steps, going up and going down; the last lane is always the farthest out. */
const STEPS = memory.data<f32>([0, 1, 2, 3, -1, -2, -3, -4]);
/** Sums below this have lost precision. */
const LEAST_TOTAL: f32 = 1e-15;

function highest(four: v128): f32 {
  const two = f32x4.pmax(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(two, v128.shuffle<f32>(two, two, 1, 0, 3, 2)), 0);
}

/** Returns the sum of the weights, which are relative to exp(PEAK − shape), or NaN. */
function weigh(
  spreads: usize,
  misfits: usize,
  size: usize,
  shape: f32,
  origin: f64,
  step: f32,
  tail: f32,
  shift: f32,
): f32 {
  const one = f32x4.splat(1);
  let peak: f32 = -Infinity;
  let end: usize = 0;
  for (let down: usize = 0; down < 2; down++) {
    const stride = f32x4.splat(down ? -4 * step : 4 * step);
    let logs = f32x4.mul(f32x4.add(v128.load(down << 4, STEPS), f32x4.splat(shift)), f32x4.splat(step));
    for (; ; logs = f32x4.add(logs, stride)) {
      if (end === MOST_BYTES) return NaN;
      const scales = exp(logs);
      let shrinkage = one;
      let misfit = f32x4.splat(0);
      for (let at: usize = 0; at < size << 3; at += 8) {
        const spread = f32x4.splat(<f32>(origin * load<f64>(spreads + at)));
        const inverse = f32x4.div(one, f32x4.add(one, f32x4.mul(scales, spread)));
        shrinkage = f32x4.mul(shrinkage, inverse);
        misfit = f32x4.add(
          misfit,
          f32x4.mul(inverse, f32x4.splat(<f32>(0.5 * origin * load<f64>(misfits + at)))),
        );
      }
      const kernel = f32x4.mul(f32x4.splat(shape), f32x4.sub(logs, f32x4.sub(scales, one)));
      const exponents = f32x4.sub(kernel, f32x4.mul(scales, misfit));
      v128.store(end, scales, SCALES);
      v128.store(end, exponents, EXPONENTS);
      v128.store(end, f32x4.sqrt(shrinkage), WEIGHTS);
      end += 16;
      const top = highest(exponents);
      if (top > peak) peak = top;

      const last = f32x4.extract_lane(exponents, 3);
      if (!down) {
        if (last < peak - tail) break;
      } else if (
        last - <f32>size * 0.5 * f32x4.extract_lane(logs, 3) < peak - tail &&
        f32x4.extract_lane(scales, 3) * (shape + f32x4.extract_lane(misfit, 3)) < shape
      )
        break;
    }
  }
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const weights = f32x4.mul(
      v128.load(at, WEIGHTS),
      exp(f32x4.sub(v128.load(at, EXPONENTS), f32x4.splat(peak))),
    );
    v128.store(at, weights, WEIGHTS);
    sums = f32x4.add(sums, weights);
  }
  store<f32>(PEAK, peak);
  const total =
    f32x4.extract_lane(sums, 0) +
    f32x4.extract_lane(sums, 1) +
    f32x4.extract_lane(sums, 2) +
    f32x4.extract_lane(sums, 3);
  return total > LEAST_TOTAL ? total : NaN;
}

export function integrateScale(
  spreads: usize,
  misfits: usize,
  size: usize,
  shape: f64,
  rate: f64,
  step: f64,
  tail: f32,
): f64 {
  const total = <f64>weigh(spreads, misfits, size, <f32>shape, shape / rate, <f32>step, tail, 0);
  if (isNaN(total)) return NaN;
  // The logarithm takes numbers from 1 up, so both are raised by 2⁶⁰ and the powers taken off again.
  const raised = f64x2.mul(f64x2(total * step, rate / shape), f64x2.splat(1152921504606846976.0));
  const logs = f64x2.sub(logOfPair(raised), f64x2.splat(60 * Math.LN2));
  return f64x2.extract_lane(logs, 0) + <f64>load<f32>(PEAK) - shape * (1 + f64x2.extract_lane(logs, 1));
}

export function pickScale(
  spreads: usize,
  misfits: usize,
  size: usize,
  shape: f64,
  rate: f64,
  step: f64,
  tail: f32,
  shift: f32,
  uniform: f64,
): f64 {
  const total = <f64>weigh(spreads, misfits, size, <f32>shape, shape / rate, <f32>step, tail, shift);
  if (isNaN(total)) return NaN;
  // Just under the total, so that its rounding cannot carry the walk past the last node.
  let left = uniform * total * (1 - 1e-6);
  let at: usize = 0;
  while ((left -= <f64>load<f32>(at, WEIGHTS)) > 0) at += 4;
  return (<f64>load<f32>(at, SCALES) * shape) / rate;
}
