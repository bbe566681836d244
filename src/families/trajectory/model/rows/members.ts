import type { CellKernel, Cells, Derivatives } from '../../../../simd/cells';
import type { Outcome } from '../outcome';
import type { Evidence } from '../walk';

/** The visits of each cluster's members, as the rows of a regression. */
export class Members implements Evidence {
  /** Cluster k has the kernel's listed rows from `starts[k]` up to `starts[k + 1]`. */
  private readonly starts: Int32Array;
  private readonly visits: Int32Array;
  /** Clusters × kinds of cell. */
  private readonly ofKind: Int32Array;
  private readonly cells: Cells;
  private readonly clusters: number;
  private counts?: Int32Array;

  constructor(
    private readonly outcome: Outcome,
    private readonly kernel: CellKernel,
  ) {
    this.cells = kernel.cells;
    this.clusters = outcome.coefficients.clusters;
    this.starts = new Int32Array(this.clusters + 1);
    this.visits = new Int32Array(this.clusters);
    this.ofKind = new Int32Array(this.clusters * this.cells.kinds.length);
  }

  /** `own` holds two deviations for each unit. Without them, a cluster's visits in one cell are one row. */
  gather(clusterOf: Uint8Array, own?: Float64Array): void {
    const { offsets } = this.cells;
    this.visits.fill(0);
    this.ofKind.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++)
      this.visits[clusterOf[unit]] += offsets[unit + 1] - offsets[unit];
    if (own) this.gatherVisits(clusterOf, own);
    else this.gatherCells(clusterOf);
  }

  size(cluster?: number): number {
    return cluster === undefined ? this.cells.cellOf.length : this.visits[cluster];
  }

  logLikelihood(state: Float64Array, cluster?: number): number {
    const { kinds } = this.cells;
    let total = 0;
    for (let k = cluster ?? 0; k <= (cluster ?? this.clusters - 1); k++) {
      total += this.score(state, k);
      for (let kind = 0, at = k * kinds.length; kind < kinds.length; kind++, at++)
        if (this.ofKind[at] > 0) total += this.ofKind[at] * this.outcome.distribution.constant(kinds[kind]);
    }
    return total;
  }

  /** The part of a cluster's log likelihood that its curve changes. It adds its derivatives to `into`. */
  score(state: Float64Array, cluster: number, into?: Derivatives): number {
    this.outcome.coefficients.read(state, cluster, this.kernel.curve);
    this.outcome.distribution.select(state, cluster);
    return this.kernel.scoreRows(this.starts[cluster], this.starts[cluster + 1], into);
  }

  private gatherCells(clusterOf: Uint8Array): void {
    const { count, offsets, cellOf, kindOf, kinds } = this.cells;
    const { list, weights } = this.kernel;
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
        this.ofKind[k * kinds.length + kindOf[cell]] += counts[k * count + cell];
        list[row] = cell;
        weights[row++] = counts[k * count + cell];
      }
  }

  private gatherVisits(clusterOf: Uint8Array, own: Float64Array): void {
    const { rows, stride, offsets, cellOf, kindOf, kinds } = this.cells;
    const { list, shifts } = this.kernel;
    for (let k = 0; k < this.clusters; k++) this.starts[k + 1] = this.starts[k] + this.visits[k];
    const next = this.starts.slice();
    for (let unit = 0; unit < clusterOf.length; unit++)
      for (let visit = offsets[unit]; visit < offsets[unit + 1]; visit++) {
        const row = next[clusterOf[unit]]++;
        const at = (cellOf[visit] + 1) * stride - 4;
        this.ofKind[clusterOf[unit] * kinds.length + kindOf[cellOf[visit]]]++;
        list[row] = cellOf[visit];
        shifts[row] = own[2 * unit] * rows[at] + own[2 * unit + 1] * rows[at + 1];
      }
  }
}
