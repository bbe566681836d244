import { exp, log } from './double';

export function exponentiateAll(values: usize, count: usize): void {
  for (let at = values; at < values + (count << 3); at += 16) v128.store(at, exp(v128.load(at)));
}

export function takeAllLogs(values: usize, count: usize): void {
  const least = f64x2.splat(f64.MIN_NORMAL_VALUE);
  const impossible = f64x2.splat(-Infinity);
  for (let at = values; at < values + (count << 3); at += 16) {
    const pair = v128.load(at);
    v128.store(at, v128.bitselect(log(pair), impossible, f64x2.le(least, pair)));
  }
}
