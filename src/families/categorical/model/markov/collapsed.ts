import type { Tallies } from '../../../../simd/tallies';
import type { Random } from '../../../../math/random';
import type { Allocation, ClusterPrior } from '../../../../models/model';

export type Counts = Tallies & { countAt: Int32Array };

/** A running product is turned into a log before it can underflow. */
const SMALL = 1e-200;

/**
 * Gibbs draws of the units' clusters with the matrices integrated out. Given the matrices, a unit that supplies much
 * of a row's counts holds itself in its cluster; here it is judged by the other members alone.
 */
export class CollapsedPass {
  private readonly rowTotals: Float64Array;
  private readonly scores: Float64Array;

  constructor(
    private readonly tallies: Counts,
    private readonly states: number,
    private readonly clusters: number,
  ) {
    this.rowTotals = new Float64Array((clusters * tallies.features) / states);
    this.scores = new Float64Array(clusters);
  }

  /** `cells` holds clusters × cells, each prior plus count, and is kept in step with the allocation. */
  run(cells: Float64Array, prior: ClusterPrior, { clusterOf, sizes }: Allocation, random: Random): void {
    const { scores, clusters, states } = this;
    this.rowTotals.fill(0);
    for (let cell = 0; cell < cells.length; cell++) this.rowTotals[Math.floor(cell / states)] += cells[cell];
    for (let unit = 0; unit < clusterOf.length; unit++) {
      sizes[clusterOf[unit]]--;
      this.count(cells, unit, clusterOf[unit], -1);
      const row = (prior.rowOfUnit?.[unit] ?? 0) * clusters;
      let top = -Infinity;
      for (let k = 0; k < clusters; k++)
        top = Math.max(
          top,
          (scores[k] = prior.logProbabilities[row + k] + this.logPredictive(cells, unit, k)),
        );
      for (let k = 0; k < clusters; k++) scores[k] = Math.exp(scores[k] - top);
      clusterOf[unit] = random.categorical(scores);
      sizes[clusterOf[unit]]++;
      this.count(cells, unit, clusterOf[unit], 1);
    }
  }

  private count(cells: Float64Array, unit: number, cluster: number, sign: number): void {
    const { offsets, featureAt, countAt, features } = this.tallies;
    for (let at = offsets[unit]; at < offsets[unit + 1]; at++) {
      const cell = cluster * features + featureAt[at];
      cells[cell] += sign * countAt[at];
      this.rowTotals[Math.floor(cell / this.states)] += sign * countAt[at];
    }
  }

  /** Pólya's urn, one transition after another. A unit's cells are in rising order, so each row's are together. */
  private logPredictive(cells: Float64Array, unit: number, cluster: number): number {
    const { offsets, featureAt, countAt, features } = this.tallies;
    let logs = 0;
    let product = 1;
    for (let at = offsets[unit], row = -1, total = 0; at < offsets[unit + 1]; at++) {
      const cell = cluster * features + featureAt[at];
      if (Math.floor(cell / this.states) !== row)
        total = this.rowTotals[(row = Math.floor(cell / this.states))];
      for (let seen = 0; seen < countAt[at]; seen++) {
        product *= (cells[cell] + seen) / total++;
        if (product > SMALL) continue;
        logs += Math.log(product);
        product = 1;
      }
    }
    return logs + Math.log(product);
  }
}
