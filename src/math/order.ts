const BITS = 11;
const DIGITS = 2 ** BITS;

/** One stable pass of a radix sort, on the digit of the keys that begins at bit `shift`. */
function byDigit(order: Int32Array, keys: Int32Array, shift: number, into: Int32Array): void {
  const next = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) next[((keys[i] >> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 0; digit < DIGITS; digit++) next[digit + 1] += next[digit];
  for (let i = 0; i < order.length; i++) into[next[(keys[order[i]] >> shift) & (DIGITS - 1)]++] = order[i];
}

/** The indices of the values, least first. A radix sort on a fine grid leaves few pairs to compare. */
export function risingOrder(values: Float64Array): Int32Array {
  const count = values.length;
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < count; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  const scale = (DIGITS ** 2 - 1) / (most - least);
  const [keys, order, spare] = [0, 1, 2].map(() => new Int32Array(count));
  for (let i = 0; i < count; i++) {
    keys[i] = (values[i] - least) * scale;
    order[i] = i;
  }
  byDigit(order, keys, 0, spare);
  byDigit(spare, keys, BITS, order);
  for (let first = 0, end = 1; first < count; first = end++) {
    let rises = true;
    for (; end < count && keys[order[end]] === keys[order[first]]; end++)
      rises &&= values[order[end - 1]] <= values[order[end]];
    if (!rises) order.subarray(first, end).sort((a, b) => values[a] - values[b]);
  }
  return order;
}
