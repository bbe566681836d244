export function addressAt(array: usize, index: usize): usize {
  return <usize>load<u32>(array + (index << 2));
}

export function addTo(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function addPairTo(address: usize, amounts: v128): void {
  v128.store(address, f64x2.add(v128.load(address), amounts));
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Two pairs of doubles as four singles. */
export function narrow(low: v128, high: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high));
}

export function widenLow(singles: v128): v128 {
  return f64x2.promote_low_f32x4(singles);
}

export function widenHigh(singles: v128): v128 {
  return f64x2.promote_low_f32x4(highHalves(singles, singles));
}

export function storeFour(into: usize, low: v128, high: v128): void {
  v128.store(into, low);
  v128.store(into, high, 16);
}

export function storeApart(into: usize, stride: usize, pair: v128): void {
  v128.store64_lane(into, pair, 0);
  v128.store64_lane(into + stride, pair, 1);
}
