import type { Products } from '../../../../simd/curves';

/** The members of each cluster, summed over those that share a design. */
export class Groups {
  /** Cluster k has the groups from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly designOf: Int32Array;
  /** For each group: the sum of its members' products, their number, and three sums of squares and products of those with the own terms. */
  readonly sums: Float64Array;
  readonly width: number;
  /** By cluster. */
  readonly visits: Float64Array;
  readonly members: Float64Array;
  /** Clusters × designs. */
  private readonly groupOf: Int32Array;

  constructor(
    private readonly products: Products,
    private readonly clusters: number,
  ) {
    const most = Math.min(products.designOf.length, products.designCount * clusters);
    this.starts = new Int32Array(clusters + 1);
    this.designOf = new Int32Array(most);
    this.width = products.valueWidth + 4;
    this.sums = new Float64Array(most * this.width);
    this.visits = new Float64Array(clusters);
    this.members = new Float64Array(clusters);
    this.groupOf = new Int32Array(clusters * products.designCount);
  }

  gather(clusterOf: Uint8Array): void {
    const { designOf, designCount, designs, designWidth, values, valueWidth } = this.products;
    const { groupOf, sums, width, visits, members } = this;
    groupOf.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++)
      groupOf[clusterOf[unit] * designCount + designOf[unit]]++;
    let count = 0;
    for (let k = 0, at = 0; k < this.clusters; this.starts[++k] = count) {
      visits[k] = 0;
      members[k] = 0;
      for (let design = 0; design < designCount; design++, at++) {
        if (groupOf[at] === 0) continue;
        members[k] += groupOf[at];
        visits[k] += groupOf[at] * designs[design * designWidth];
        this.designOf[count] = design;
        groupOf[at] = count++;
      }
    }
    sums.fill(0, 0, count * width);
    for (let unit = 0, from = 0; unit < clusterOf.length; unit++, from += valueWidth) {
      const to = groupOf[clusterOf[unit] * designCount + designOf[unit]] * width;
      for (let j = 0; j < valueWidth; j++) sums[to + j] += values[from + j];
      const first = values[from + valueWidth - 3];
      const second = values[from + valueWidth - 2];
      sums[to + valueWidth]++;
      sums[to + valueWidth + 1] += first * first;
      sums[to + valueWidth + 2] += first * second;
      sums[to + valueWidth + 3] += second * second;
    }
  }
}
