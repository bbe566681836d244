import { dot } from '../../../../math/linear-algebra';
import type { DensityBatch } from '../../../../simd/densities';
import type { Outcome } from '../outcome';
import type { Evidence } from '../walk';
import type { Cells } from './cells';

/** The derivatives of a log density in some neighbouring terms. Only the lower half of the curvature is written. */
export interface Derivatives {
  firstTerm: number;
  size: number;
  gradient: Float64Array;
  curvature: Float64Array;
}

/** The visits of each cluster's members, as the rows of a regression. */
export class Members implements Evidence {
  /** Cluster k has the rows from `starts[k]` up to `starts[k + 1]`. */
  private readonly starts: Int32Array;
  private readonly cellOfRow: Int32Array;
  /** How many visits a row stands for. */
  private readonly weights: Float64Array;
  /** What a unit's own deviations add to a row's predictor. */
  private readonly shifts: Float64Array;
  private readonly visits: Int32Array;
  private readonly curve: Float64Array;
  private readonly clusters: number;
  private counts?: Int32Array;

  constructor(
    private readonly outcome: Outcome,
    private readonly cells: Cells,
    private readonly batch: DensityBatch,
  ) {
    this.clusters = outcome.coefficients.clusters;
    const most = Math.min(cells.cellOf.length, outcome.spread ? Infinity : cells.count * this.clusters);
    this.starts = new Int32Array(this.clusters + 1);
    this.cellOfRow = new Int32Array(most);
    this.weights = new Float64Array(most).fill(1);
    this.shifts = new Float64Array(most);
    this.visits = new Int32Array(this.clusters);
    this.curve = new Float64Array(outcome.basis.width);
  }

  /** `own` holds two deviations for each unit. Without them, a cluster's visits in one cell are one row. */
  gather(clusterOf: Uint8Array, own?: Float64Array): void {
    const { offsets } = this.cells;
    this.visits.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++)
      this.visits[clusterOf[unit]] += offsets[unit + 1] - offsets[unit];
    if (own) this.gatherVisits(clusterOf, own);
    else this.gatherCells(clusterOf);
  }

  size(cluster?: number): number {
    return cluster === undefined ? this.cells.cellOf.length : this.visits[cluster];
  }

  logLikelihood(state: Float64Array, cluster?: number): number {
    const { rows, stride } = this.cells;
    const { distribution } = this.outcome;
    let total = 0;
    for (let k = cluster ?? 0; k <= (cluster ?? this.clusters - 1); k++) {
      total += this.score(state, k);
      for (let row = this.starts[k]; row < this.starts[k + 1]; row++)
        total += this.weights[row] * distribution.constant(rows[(this.cellOfRow[row] + 1) * stride - 1]);
    }
    return total;
  }

  /** The part of a cluster's log likelihood that its curve changes. It adds its derivatives to `into`. */
  score(state: Float64Array, cluster: number, into?: Derivatives): number {
    const { batch, curve, cellOfRow, weights, shifts } = this;
    const { values, predictors, logs } = batch;
    const { rows, stride } = this.cells;
    const { coefficients, distribution } = this.outcome;
    const { origin } = coefficients;
    const end = this.starts[cluster + 1];
    coefficients.read(state, cluster, curve);
    distribution.select(state, cluster);
    let total = 0;
    for (let first = this.starts[cluster]; first < end; first += batch.capacity) {
      const count = Math.min(batch.capacity, end - first);
      for (let i = 0; i < count; i++) {
        const at = cellOfRow[first + i] * stride;
        predictors[i] =
          origin + shifts[first + i] + rows[at + stride - 2] + dot(rows, at, curve, 0, curve.length);
        values[i] = rows[at + stride - 1];
      }
      distribution.score(batch, count);
      for (let i = 0; i < count; i++) total += weights[first + i] * logs[i];
      if (into) this.differentiate(first, count, into);
    }
    return total;
  }

  private differentiate(
    first: number,
    count: number,
    { firstTerm, size, gradient, curvature }: Derivatives,
  ): void {
    const { rows, stride } = this.cells;
    const { slopes, curvatures } = this.batch;
    for (let i = 0; i < count; i++) {
      const at = this.cellOfRow[first + i] * stride + firstTerm;
      const slope = this.weights[first + i] * slopes[i];
      const bend = this.weights[first + i] * curvatures[i];
      for (let a = 0; a < size; a++) {
        const weighted = bend * rows[at + a];
        gradient[a] += slope * rows[at + a];
        for (let b = 0; b <= a; b++) curvature[a * size + b] += weighted * rows[at + b];
      }
    }
  }

  private gatherCells(clusterOf: Uint8Array): void {
    const { count, offsets, cellOf } = this.cells;
    this.counts ??= new Int32Array(this.clusters * count);
    const counts = this.counts.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const first = clusterOf[unit] * count;
      for (let visit = offsets[unit], end = offsets[unit + 1]; visit < end; visit++)
        counts[first + cellOf[visit]]++;
    }
    for (let k = 0, row = 0; k < this.clusters; this.starts[++k] = row)
      for (let cell = 0; cell < count; cell++) {
        if (counts[k * count + cell] === 0) continue;
        this.cellOfRow[row] = cell;
        this.weights[row++] = counts[k * count + cell];
      }
  }

  private gatherVisits(clusterOf: Uint8Array, own: Float64Array): void {
    const { rows, stride, offsets, cellOf } = this.cells;
    for (let k = 0; k < this.clusters; k++) this.starts[k + 1] = this.starts[k] + this.visits[k];
    const next = this.starts.slice();
    for (let unit = 0; unit < clusterOf.length; unit++)
      for (let visit = offsets[unit]; visit < offsets[unit + 1]; visit++) {
        const row = next[clusterOf[unit]]++;
        const at = (cellOf[visit] + 1) * stride - 4;
        this.cellOfRow[row] = cellOf[visit];
        this.shifts[row] = own[2 * unit] * rows[at] + own[2 * unit + 1] * rows[at + 1];
      }
  }
}
