// A term is a feature with a count, and has a row of `width` doubles, one a column. A pattern is a list of the
// rows' offsets. Patterns lie interleaved in groups of four, and `groupAt` holds each group's address.
import { addressAt, addTo, storeFour } from './vectors';

/** Each term's row is its count times its feature's entries in `table`, which is columns × features. */
export function spreadTable(
  table: usize,
  features: usize,
  columns: usize,
  termFeature: usize,
  termCount: usize,
  terms: usize,
  width: usize,
  into: usize,
): void {
  for (let term: usize = 0; term < terms; term++, into += width << 3) {
    const count = <f64>load<i32>(termCount + (term << 2));
    let from = table + (addressAt(termFeature, term) << 3);
    for (let k: usize = 0; k < columns; k++, from += features << 3)
      store<f64>(into + (k << 3), count * load<f64>(from));
  }
}

/** The reverse of `spreadTable`: adds each term's row, times its count, to its feature's totals. */
export function foldTotals(
  totals: usize,
  features: usize,
  columns: usize,
  termFeature: usize,
  termCount: usize,
  terms: usize,
  width: usize,
  from: usize,
): void {
  memory.fill(totals, 0, (columns * features) << 3);
  for (let term: usize = 0; term < terms; term++, from += width << 3) {
    const count = <f64>load<i32>(termCount + (term << 2));
    let into = totals + (addressAt(termFeature, term) << 3);
    for (let k: usize = 0; k < columns; k++, into += features << 3)
      addTo(into, count * load<f64>(from + (k << 3)));
  }
}

function scoreFourColumns(first: usize, end: usize, rows: usize, into: usize, stride: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  for (let at = first; at < end; at += 16) {
    let row = rows + load<usize>(at, 0);
    a = f64x2.add(a, v128.load(row));
    b = f64x2.add(b, v128.load(row, 16));
    row = rows + load<usize>(at, 4);
    c = f64x2.add(c, v128.load(row));
    d = f64x2.add(d, v128.load(row, 16));
    row = rows + load<usize>(at, 8);
    e = f64x2.add(e, v128.load(row));
    f = f64x2.add(f, v128.load(row, 16));
    row = rows + load<usize>(at, 12);
    g = f64x2.add(g, v128.load(row));
    h = f64x2.add(h, v128.load(row, 16));
  }
  storeFour(into, a, b);
  storeFour(into + stride, c, d);
  storeFour(into + 2 * stride, e, f);
  storeFour(into + 3 * stride, g, h);
}

/** Writes patterns × width: the sum of each pattern's rows. `width` is a multiple of four. */
export function scorePatterns(groupAt: usize, groups: usize, rows: usize, width: usize, into: usize): void {
  const stride = width << 3;
  for (let group: usize = 0; group < groups; group++, into += stride << 2) {
    const first = addressAt(groupAt, group);
    const end = addressAt(groupAt, group + 1);
    for (let k: usize = 0; k < stride; k += 32) scoreFourColumns(first, end, rows + k, into + k, stride);
  }
}

const BLOCK: usize = 1024;
const MOVERS = memory.data(<i32>BLOCK * 4 + 4, 16);

/** Brings `held`, each slot's cluster, and `rows`, the weight of each term by cluster, up to `clusterOf`. */
export function moveUnits(
  clusterOf: usize,
  unitAt: usize,
  held: usize,
  patternAt: usize,
  weights: usize,
  units: usize,
  groupAt: usize,
  rows: usize,
): void {
  for (let first: usize = 0; first < units; first += BLOCK) {
    // Listing the movers first spares a branch that no processor could predict.
    let listed: usize = 0;
    for (let slot = first, end = min(units, first + BLOCK); slot < end; slot++) {
      store<usize>(listed, slot, MOVERS);
      listed += (<usize>(load<u8>(clusterOf + addressAt(unitAt, slot)) !== load<u8>(held + slot))) << 2;
    }
    for (let mover: usize = 0; mover < listed; mover += 4) {
      const slot = load<usize>(mover, MOVERS);
      const cluster = load<u8>(clusterOf + addressAt(unitAt, slot));
      const from = rows + ((<usize>load<u8>(held + slot)) << 3);
      const to = rows + ((<usize>cluster) << 3);
      const weight = load<f64>(weights + (slot << 3));
      const pattern = addressAt(patternAt, slot);
      const end = addressAt(groupAt, (pattern >> 2) + 1);
      store<u8>(held + slot, cluster);
      for (let at = addressAt(groupAt, pattern >> 2) + ((pattern & 3) << 2); at < end; at += 16) {
        const row = load<usize>(at);
        addTo(from + row, -weight);
        addTo(to + row, weight);
      }
    }
  }
}
