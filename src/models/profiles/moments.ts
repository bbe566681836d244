/** Each cluster's count, sums and cross-products. They are taken about a point near the cluster, so that no digits cancel. */
export class Moments {
  readonly counts: Float64Array;
  /** Clusters × variables. */
  readonly origins: Float64Array;
  readonly sums: Float64Array;
  /** Clusters × the lower triangle, row by row. */
  readonly products: Float64Array;
  private readonly deviation: Float64Array;

  constructor(
    clusters: number,
    private readonly size: number,
  ) {
    this.counts = new Float64Array(clusters);
    this.origins = new Float64Array(clusters * size);
    this.sums = new Float64Array(clusters * size);
    this.products = new Float64Array((clusters * size * (size + 1)) / 2);
    this.deviation = new Float64Array(size);
  }

  /** Begins again, about the points that `origins` starts with. */
  reset(origins: Float64Array): void {
    for (let at = 0; at < this.origins.length; at++) this.origins[at] = origins[at];
    this.counts.fill(0);
    this.sums.fill(0);
    this.products.fill(0);
  }

  /** Adds those of the rows that are not deviant. */
  add(values: Float64Array, rows: Int32Array, clusterOf: Uint8Array): void {
    const { counts, origins, sums, products, deviation, size } = this;
    const triangle = (size * (size + 1)) / 2;
    for (let r = 0; r < rows.length; r++) {
      const cluster = clusterOf[rows[r]];
      if (cluster >= counts.length) continue;
      const from = rows[r] * size;
      counts[cluster]++;
      for (let i = 0, at = cluster * triangle; i < size; i++) {
        const value = (deviation[i] = values[from + i] - origins[cluster * size + i]);
        sums[cluster * size + i] += value;
        for (let j = 0; j <= i; j++) products[at++] += value * deviation[j];
      }
    }
  }
}
