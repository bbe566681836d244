import { addPairTo, addressAt, sumOfPair } from './vectors';

// A cell is a row of `size` doubles whose last is its value. `batch` and `stride` are the rows of densities.ts.

/** Writes the values and predictors of the listed cells. `curve` has an entry for each of a cell's, and then a 0. */
export function loadCells(
  cells: usize,
  size: usize,
  list: usize,
  shifts: usize,
  count: usize,
  curve: usize,
  origin: f64,
  batch: usize,
  stride: usize,
): void {
  const bytes = size << 3;
  for (let i: usize = 0; i < count; i++, batch += 8) {
    const cell = cells + addressAt(list, i) * bytes;
    let sums = f64x2.splat(0);
    for (let j: usize = 0; j < bytes - 8; j += 16)
      sums = f64x2.add(sums, f64x2.mul(v128.load(cell + j), v128.load(curve + j)));
    store<f64>(batch, load<f64>(cell + bytes - 8));
    store<f64>(batch + stride, origin + sumOfPair(sums) + (shifts ? load<f64>(shifts + (i << 3)) : 0));
  }
}

/**
 * Returns the weighted sum of a batch's logs. For `terms` entries from the start of `cells`, it adds to `sums` the
 * gradient and then the lower half of the curvature, each row padded to an even length.
 */
export function weighRows(
  cells: usize,
  size: usize,
  list: usize,
  weights: usize,
  count: usize,
  terms: usize,
  batch: usize,
  stride: usize,
  sums: usize,
): f64 {
  const rowBytes = ((terms + 1) >> 1) << 4;
  let total: f64 = 0;
  for (let i: usize = 0; i < count; i++, batch += 8) {
    const weight = load<f64>(weights + (i << 3));
    total += weight * load<f64>(batch + 2 * stride);
    if (terms === 0) continue;
    const cell = cells + addressAt(list, i) * (size << 3);
    const slope = f64x2.splat(weight * load<f64>(batch + 3 * stride));
    const bend = f64x2.splat(weight * load<f64>(batch + 4 * stride));
    for (let j: usize = 0; j < rowBytes; j += 16) {
      const pair = v128.load(cell + j);
      const bent = f64x2.mul(pair, bend);
      addPairTo(sums + j, f64x2.mul(pair, slope));
      for (let a = j >> 3; a < terms; a++)
        addPairTo(sums + (a + 1) * rowBytes + j, f64x2.mul(bent, v128.load64_splat(cell + (a << 3))));
    }
  }
  return total;
}

/** Writes a batch's logs, each with the constant of its kind, into every other double of `table`. */
export function storeLogs(logs: usize, kinds: usize, constants: usize, count: usize, table: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<f64>(
      table + (i << 4),
      load<f64>(logs + (i << 3)) + load<f64>(constants + (addressAt(kinds, i) << 3)),
    );
}

/** Sums each unit's pairs in `table`, and writes the first `lanes` of the two sums, `stride` bytes a unit. */
export function sumUnits(
  table: usize,
  cellOf: usize,
  offsets: usize,
  units: usize,
  lanes: usize,
  into: usize,
  stride: usize,
): void {
  let visit: usize = 0;
  for (let unit: usize = 1; unit <= units; unit++, into += stride) {
    const end = addressAt(offsets, unit);
    let even = f64x2.splat(0);
    let odd = even;
    for (; visit + 1 < end; visit += 2) {
      even = f64x2.add(even, v128.load(table + (addressAt(cellOf, visit) << 4)));
      odd = f64x2.add(odd, v128.load(table + (addressAt(cellOf, visit + 1) << 4)));
    }
    if (visit < end) even = f64x2.add(even, v128.load(table + (addressAt(cellOf, visit++) << 4)));
    if (lanes === 2) v128.store(into, f64x2.add(even, odd));
    else v128.store64_lane(into, f64x2.add(even, odd), 0);
  }
}
