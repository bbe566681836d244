// A multinomial logit on sparse rows. Coefficients are terms × a width that is a multiple of four, and `termAt`
// holds each entry's offset into them. Arrays of rows × columns are packed: spare lanes spill into the next row.
import { exp, log } from './double';
import { addPairTo, addressAt, addTo, lowHalves, storeApart, storeFour, sumOfPair } from './vectors';

/** Writes rows × columns of linear predictors. */
export function predictRows(
  offsets: usize,
  termAt: usize,
  values: usize,
  rows: usize,
  columns: usize,
  coefficients: usize,
  into: usize,
): void {
  for (let row: usize = 0; row < rows; row++, into += columns << 3) {
    const end = addressAt(offsets, row + 1);
    for (let k: usize = 0; k < columns << 3; k += 32) {
      let low = f64x2.splat(0);
      let high = low;
      for (let at = addressAt(offsets, row); at < end; at++) {
        const value = v128.load64_splat(values + (at << 3));
        const from = coefficients + k + addressAt(termAt, at);
        low = f64x2.add(low, f64x2.mul(value, v128.load(from)));
        high = f64x2.add(high, f64x2.mul(value, v128.load(from, 16)));
      }
      storeFour(into + k, low, high);
    }
  }
}

/** The transpose of `predictRows`: adds to terms × width the rows' `amounts` times their entries. */
export function projectRows(
  offsets: usize,
  termAt: usize,
  values: usize,
  rows: usize,
  columns: usize,
  amounts: usize,
  into: usize,
): void {
  for (let row: usize = 0; row < rows; row++, amounts += columns << 3) {
    const end = addressAt(offsets, row + 1);
    for (let k: usize = 0; k < columns << 3; k += 32) {
      const low = v128.load(amounts + k);
      const high = v128.load(amounts + k, 16);
      for (let at = addressAt(offsets, row); at < end; at++) {
        const value = v128.load64_splat(values + (at << 3));
        const to = into + k + addressAt(termAt, at);
        addPairTo(to, f64x2.mul(value, low));
        addPairTo(to + 16, f64x2.mul(value, high));
      }
    }
  }
}

const BLOCK: usize = 32;
const COLUMN: usize = BLOCK * 8;
/** Columns × the block's rows. */
const CENTRED = memory.data(32 * <i32>COLUMN, 16);
const ODDS = memory.data(32 * <i32>COLUMN, 16);
const TOPS = memory.data(<i32>COLUMN, 16);
const TOTALS = memory.data(<i32>COLUMN, 16);

function centreBlock(predictors: usize, bytes: usize, columns: usize): void {
  const stride = columns << 3;
  for (let at: usize = 0; at < bytes; at += 16, predictors += 2 * stride) {
    let top = f64x2.splat(0);
    for (let k: usize = 0; k < columns; k++) {
      const from = predictors + (k << 3);
      const pair = lowHalves(v128.load(from), v128.load(from + stride));
      v128.store(k * COLUMN + at, pair, CENTRED);
      top = f64x2.pmax(top, pair);
    }
    v128.store(at, top, TOPS);
    v128.store(at, f64x2.splat(0), TOTALS);
  }
}

/**
 * Turns an even number of rows of predictors, the first column 0, into log probabilities, and writes the
 * probabilities times the rows' weights. Returns the weighted sum of the logs of the normalising constants.
 */
export function normaliseRows(
  predictors: usize,
  weights: usize,
  rows: usize,
  columns: usize,
  expected: usize,
): f64 {
  const stride = columns << 3;
  let sum = f64x2.splat(0);
  for (let first: usize = 0; first < rows; first += BLOCK) {
    const bytes = min(BLOCK, rows - first) << 3;
    centreBlock(predictors + first * stride, bytes, columns);
    for (let column: usize = 0; column < columns * COLUMN; column += COLUMN)
      for (let at: usize = 0; at < bytes; at += 16) {
        const odds = exp(f64x2.sub(v128.load(column + at, CENTRED), v128.load(at, TOPS)));
        v128.store(column + at, odds, ODDS);
        addPairTo(TOTALS + at, odds);
      }
    for (let at: usize = 0; at < bytes; at += 16) addPairTo(TOPS + at, log(v128.load(at, TOTALS)));
    for (let at: usize = 0, to = first * stride; at < bytes; at += 16, to += 2 * stride) {
      const weight = v128.load(weights + (first << 3) + at);
      const scale = f64x2.div(weight, v128.load(at, TOTALS));
      const logTotal = v128.load(at, TOPS);
      sum = f64x2.add(sum, f64x2.mul(weight, logTotal));
      for (let k: usize = 0; k < columns; k++) {
        const cell = k * COLUMN + at;
        storeApart(predictors + to + (k << 3), stride, f64x2.sub(v128.load(cell, CENTRED), logTotal));
        storeApart(expected + to + (k << 3), stride, f64x2.mul(v128.load(cell, ODDS), scale));
      }
    }
  }
  return sumOfPair(sum);
}

/** Adds each unit's weight to its row and cluster. `rowAt` holds the address of each unit's row. */
export function countByRow(rowAt: usize, clusterOf: usize, weights: usize, units: usize): void {
  for (let unit: usize = 0; unit < units; unit++)
    addTo(
      addressAt(rowAt, unit) + ((<usize>load<u8>(clusterOf + unit)) << 3),
      load<f64>(weights + (unit << 3)),
    );
}
