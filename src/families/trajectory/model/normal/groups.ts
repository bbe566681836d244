import { triangle } from '../../../../math/moments';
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
  /** The products with the designs that `designOf` points to. */
  readonly shared: Products;
  /** Clusters × designs. */
  private readonly groupOf: Int32Array;

  constructor(
    private readonly products: Products,
    private readonly clusters: number,
    hasOwnTerms: boolean,
  ) {
    const units = products.designOf.length;
    // Without own terms, a cluster whose members share little is cheaper as one long unit.
    const areMerged = !hasOwnTerms && products.designCount * clusters > units;
    this.shared = areMerged
      ? { ...products, designs: new Float64Array(clusters * products.designWidth) }
      : products;
    const most = areMerged ? clusters : Math.min(units, products.designCount * clusters);
    this.starts = new Int32Array(clusters + 1);
    this.designOf = new Int32Array(most);
    this.width = products.valueWidth + 4;
    this.sums = new Float64Array(most * this.width);
    this.visits = new Float64Array(clusters);
    this.members = new Float64Array(clusters);
    this.groupOf = new Int32Array(areMerged ? 0 : clusters * products.designCount);
  }

  gather(clusterOf: Uint8Array): void {
    if (this.shared === this.products) this.gatherByDesign(clusterOf);
    else this.merge(clusterOf);
  }

  private merge(clusterOf: Uint8Array): void {
    const { designOf, designs, designWidth, values, valueWidth } = this.products;
    const { width } = this;
    const merged = this.shared.designs.fill(0);
    const sums = this.sums.fill(0);
    // The number of visits, and the products of the curves' terms.
    const used = 1 + triangle(valueWidth - 3);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const k = clusterOf[unit];
      const design = designOf[unit] * designWidth;
      for (let m = 0; m < used; m++) merged[k * designWidth + m] += designs[design + m];
      for (let j = 0; j < valueWidth; j++) sums[k * width + j] += values[unit * valueWidth + j];
    }
    for (let k = 0; k < this.clusters; k++) {
      this.starts[k + 1] = k + 1;
      this.designOf[k] = k;
      this.visits[k] = merged[k * designWidth];
      sums[k * width + valueWidth] = 1;
    }
  }

  private gatherByDesign(clusterOf: Uint8Array): void {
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
