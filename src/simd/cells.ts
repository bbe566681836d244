import { dot } from '../math/linear-algebra';
import { batchLayout, DensityBatch } from './densities';
import { allocate, allocatePlainly, roundUp, simdOr, type Kernels, type Workspace } from './workspace';

/** Rows that are scored at once. They fit the fastest cache. */
const BATCH = 512;

/** An outcome's observed visits. Those with equal terms, exposure and value are one cell, whose work they share. */
export interface Cells {
  count: number;
  /** Cells × stride: the terms of the curves, two of a unit's own, the log exposure and the value. */
  rows: Float64Array;
  stride: number;
  /** Unit i has the cells `cellOf[offsets[i]]` up to `cellOf[offsets[i + 1]]`. */
  offsets: Int32Array;
  cellOf: Int32Array;
  /** The most visits of a unit. */
  longest: number;
  /** Cells of one kind have the same constant in their log density. There is one value of each kind. */
  kindOf: Int32Array;
  kinds: number[];
}

/** The derivatives of a log density in some neighbouring terms. Only the lower half of the curvature is written. */
export interface Derivatives {
  firstTerm: number;
  size: number;
  gradient: Float64Array;
  curvature: Float64Array;
}

interface Sizes {
  clusters: number;
  /** The most rows that will be listed. */
  listed: number;
  categories: number;
}

const layoutOf = (
  { count, stride, offsets, cellOf, longest, kinds }: Cells,
  { clusters, listed, categories }: Sizes,
) =>
  ({
    ...batchLayout(roundUp(Math.min(Math.max(BATCH, longest), cellOf.length + 1), 2), categories),
    rows: [Float64Array, count * stride],
    offsets: [Int32Array, offsets.length],
    cellOf: [Int32Array, cellOf.length],
    kindOf: [Int32Array, count],
    all: [Int32Array, count],
    constants: [Float64Array, kinds.length],
    curve: [Float64Array, stride + 1],
    table: [Float64Array, 2 * count],
    scores: [Float64Array, (offsets.length - 1) * clusters],
    list: [Int32Array, listed],
    weights: [Float64Array, listed],
    shifts: [Float64Array, listed],
    sums: [Float64Array, stride * stride],
  }) as const;

type Space = Omit<Workspace<ReturnType<typeof layoutOf>>, 'kernels'> & {
  kernels: Kernels | null;
};

/** Scores a batch's first rows. */
type Scorer = { score(batch: DensityBatch, count: number): void; constant(value: number): number };

/** The loops over an outcome's cells: on the kernels where the host has them, and else plainly. */
export class CellKernel {
  /** In the kernel's memory, to be used in place of those given. */
  readonly cells: Cells;
  readonly batch: DensityBatch;
  /** The rows of a regression: each one's cell, its weight, and what is added to its predictor. */
  readonly list: Int32Array;
  readonly weights: Float64Array;
  readonly shifts: Float64Array;
  /** Write the coefficients of the curves' terms here. */
  readonly curve: Float64Array;
  /** Units × clusters. */
  readonly scores: Float64Array;
  private readonly space: Space;
  private readonly clusters: number;

  constructor(
    given: Cells,
    sizes: Sizes,
    private readonly origin: number,
    private readonly scorer: Scorer,
  ) {
    const layout = layoutOf(given, sizes);
    const space: Space = simdOr(
      () => allocate(layout),
      () => allocatePlainly(layout),
    );
    const { rows, offsets, cellOf, kindOf } = space;
    for (const key of ['rows', 'offsets', 'cellOf', 'kindOf'] as const) space[key].set(given[key]);
    for (let cell = 0; cell < given.count; cell++) space.all[cell] = cell;
    space.curve[given.stride - 2] = 1;
    this.space = space;
    this.clusters = sizes.clusters;
    this.cells = { ...given, rows, offsets, cellOf, kindOf };
    this.batch = new DensityBatch(space);
    this.list = space.list;
    this.weights = space.weights.fill(1);
    this.shifts = space.shifts;
    this.curve = space.curve;
    this.scores = space.scores;
  }

  /** Puts a unit's visits into the batch. */
  loadUnit(unit: number): void {
    const { offsets, cellOf } = this.cells;
    this.load(cellOf, offsets[unit], offsets[unit + 1] - offsets[unit], false);
  }

  /** Writes `scores`, for units without terms of their own. `select` sets a cluster's curve and scatter. */
  scoreUnits(select: (cluster: number) => void): void {
    const { kernels, table, cellOf, offsets, scores } = this.space;
    const { clusters } = this;
    const units = offsets.length - 1;
    for (let k = 0; k < clusters; k += 2) {
      const lanes = Math.min(2, clusters - k);
      for (let lane = 0; lane < lanes; lane++) {
        select(k + lane);
        this.tabulate(lane);
      }
      if (kernels)
        kernels.sumUnits(
          table.byteOffset,
          cellOf.byteOffset,
          offsets.byteOffset,
          units,
          lanes,
          scores.byteOffset + 8 * k,
          8 * clusters,
        );
      else for (let lane = 0; lane < lanes; lane++) this.sumPlainly(k + lane, lane);
    }
  }

  /** The weighted sum of some listed rows' log densities, without their constants. It adds its derivatives to `into`. */
  scoreRows(from: number, to: number, into?: Derivatives): number {
    const { batch, list, weights } = this;
    const { kernels, rows, sums } = this.space;
    const { firstTerm = 0, size = 0 } = into ?? {};
    const padded = roundUp(size, 2);
    let total = 0;
    sums.fill(0, 0, (size + 1) * padded);
    for (let first = from; first < to; first += batch.capacity) {
      const count = Math.min(batch.capacity, to - first);
      this.load(list, first, count, true);
      this.scorer.score(batch, count);
      total += kernels
        ? kernels.weighRows(
            rows.byteOffset + 8 * firstTerm,
            this.cells.stride,
            list.byteOffset + 4 * first,
            weights.byteOffset + 8 * first,
            count,
            size,
            batch.address,
            batch.stride,
            sums.byteOffset,
          )
        : this.weighPlainly(first, count, firstTerm, size);
    }
    for (let a = 0; into && a < size; a++) {
      into.gradient[a] += sums[a];
      for (let b = 0; b <= a; b++) into.curvature[a * size + b] += sums[(a + 1) * padded + b];
    }
    return total;
  }

  private load(list: Int32Array, first: number, count: number, isShifted: boolean): void {
    const { kernels, rows, curve, shifts } = this.space;
    const { batch, origin } = this;
    const { stride } = this.cells;
    if (kernels) {
      const shifted = isShifted ? shifts.byteOffset + 8 * first : 0;
      return kernels.loadCells(
        rows.byteOffset,
        stride,
        list.byteOffset + 4 * first,
        shifted,
        count,
        curve.byteOffset,
        origin,
        batch.address,
        batch.stride,
      );
    }
    for (let i = 0; i < count; i++) {
      const at = list[first + i] * stride;
      batch.values[i] = rows[at + stride - 1];
      batch.predictors[i] =
        origin + dot(rows, at, curve, 0, stride - 1) + (isShifted ? shifts[first + i] : 0);
    }
  }

  private tabulate(lane: number): void {
    const { kernels, all, table, kindOf, constants } = this.space;
    const { batch, scorer } = this;
    const { kinds } = this.cells;
    for (let kind = 0; kind < kinds.length; kind++) constants[kind] = scorer.constant(kinds[kind]);
    for (let first = 0; first < all.length; first += batch.capacity) {
      const count = Math.min(batch.capacity, all.length - first);
      const at = 2 * first + lane;
      this.load(all, first, count, false);
      scorer.score(batch, count);
      if (kernels)
        kernels.storeLogs(
          batch.logs.byteOffset,
          kindOf.byteOffset + 4 * first,
          constants.byteOffset,
          count,
          table.byteOffset + 8 * at,
        );
      else for (let i = 0; i < count; i++) table[at + 2 * i] = batch.logs[i] + constants[kindOf[first + i]];
    }
  }

  private sumPlainly(cluster: number, lane: number): void {
    const { table, cellOf, offsets, scores } = this.space;
    for (let unit = 0; unit < offsets.length - 1; unit++) {
      let total = 0;
      for (let visit = offsets[unit]; visit < offsets[unit + 1]; visit++)
        total += table[2 * cellOf[visit] + lane];
      scores[unit * this.clusters + cluster] = total;
    }
  }

  private weighPlainly(first: number, count: number, firstTerm: number, size: number): number {
    const { rows, sums, list, weights } = this.space;
    const { logs, slopes, curvatures } = this.batch;
    const padded = roundUp(size, 2);
    let total = 0;
    for (let i = 0; i < count; i++) {
      const weight = weights[first + i];
      const at = list[first + i] * this.cells.stride + firstTerm;
      total += weight * logs[i];
      for (let a = 0; a < size; a++) {
        sums[a] += weight * slopes[i] * rows[at + a];
        for (let b = 0; b <= a; b++)
          sums[(a + 1) * padded + b] += weight * curvatures[i] * rows[at + a] * rows[at + b];
      }
    }
    return total;
  }
}
