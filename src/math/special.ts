import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammaln from '@stdlib/math-base-special-gammaln';

export const LOG_TWO_PI = Math.log(2 * Math.PI);

export const logGamma: (x: number) => number = gammaln;

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

export function logSumExp(values: ArrayLike<number>, offset = 0, count = values.length - offset): number {
  let top = -Infinity;
  for (let k = 0; k < count; k++) if (values[offset + k] > top) top = values[offset + k];
  if (top === -Infinity) return top;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += Math.exp(values[offset + k] - top);
  return top + Math.log(sum);
}

export function logAddExp(a: number, b: number): number {
  const top = Math.max(a, b);
  return top === -Infinity ? top : top + Math.log1p(Math.exp(-Math.abs(a - b)));
}
