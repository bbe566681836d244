import { Random } from '../../src/math/random';

/** Four autoregressive chains, each passed through `shape(value, chain, time)`. */
export function autoregressive(correlation, length, shape = (value) => value) {
  return [0, 1, 2, 3].map((chain) => {
    const random = Random.from(7, chain);
    let value = random.normal();
    return Float64Array.from({ length }, (_, time) => {
      value = correlation * value + Math.sqrt(1 - correlation ** 2) * random.normal();
      return shape(value, chain, time);
    });
  });
}

export const CASES = {
  independent: autoregressive(0, 200),
  sticky: autoregressive(0.97, 500),
  antithetic: autoregressive(-0.6, 200),
  'one chain apart': autoregressive(0.2, 201, (value, chain) => value + (chain === 3 ? 1.5 : 0)),
  'one chain wider': autoregressive(0.2, 200, (value, chain) => value * (chain === 0 ? 4 : 1)),
  drifting: autoregressive(0.2, 200, (value, _, time) => value + time / 80),
  ties: autoregressive(0.5, 200, (value) => Math.round(2 * value)),
};
