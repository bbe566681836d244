import { range } from 'd3-array';
import { logGamma } from '../../../../math/special';
import type { Allocation, ClusterPrior, Randomness } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { accepts } from '../../../../samplers/metropolis';
import type { Counts } from './collapsed';

/** A move is rare if at most this many units make it, and this share of them. */
const RARE = { units: 300, share: 0.15 };
const PROPOSALS = 6;

/**
 * Under a sparse prior, a cluster whose members never make a move gives it next to no chance, and so cannot take in
 * those who do, one by one. This Metropolis move trades them all at once between two clusters, with the matrices
 * integrated out.
 */
export class RareMoveSwaps {
  /** For each rare cell, the units that have it. */
  private readonly blocks: number[][];
  /** By cell: what the first of the two clusters gains, and the second loses. */
  private readonly gains: Float64Array;

  constructor(
    private readonly tallies: Counts,
    private readonly states: number,
    private readonly clusters: number,
  ) {
    const { offsets, featureAt, features } = tallies;
    const units = offsets.length - 1;
    const byCell = range(features).map((): number[] => []);
    for (let unit = 0; unit < units; unit++)
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++)
        if (byCell[featureAt[at]].length <= RARE.units) byCell[featureAt[at]].push(unit);
    const most = Math.min(RARE.units, Math.max(2, RARE.share * units));
    this.blocks = byCell.filter(({ length }) => length > 0 && length <= most);
    this.gains = new Float64Array(features);
  }

  /** `cells` holds clusters × cells, each prior plus count, and is kept in step with the allocation. */
  run(cells: Float64Array, prior: ClusterPrior, allocation: Allocation, step: Randomness): void {
    const { blocks, clusters } = this;
    const { random } = step;
    for (let proposal = 0; proposal < PROPOSALS && blocks.length > 0; proposal++) {
      const block = blocks[random.integer(blocks.length)];
      const a = random.integer(clusters);
      const b = (a + 1 + random.integer(clusters - 1)) % clusters;
      const logRatio =
        this.propose(block, a, b, prior, allocation) + this.logGain(cells, a, 1) + this.logGain(cells, b, -1);
      if (accepts(logRatio, random, tallyOf(step, 'Units with a rare move trade clusters')))
        this.swap(block, a, b, cells, allocation);
    }
  }

  /** Fills `gains`, and returns the log ratio of the units' prior probabilities. */
  private propose(
    block: number[],
    a: number,
    b: number,
    prior: ClusterPrior,
    { clusterOf }: Allocation,
  ): number {
    const { offsets, featureAt, countAt } = this.tallies;
    const { logProbabilities, rowOfUnit } = prior;
    let logRatio = 0;
    this.gains.fill(0);
    for (const unit of block) {
      const sign = Number(clusterOf[unit] === b) - Number(clusterOf[unit] === a);
      if (sign === 0) continue;
      const row = (rowOfUnit?.[unit] ?? 0) * this.clusters;
      logRatio += sign * (logProbabilities[row + a] - logProbabilities[row + b]);
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++)
        this.gains[featureAt[at]] += sign * countAt[at];
    }
    return logRatio;
  }

  /** The change in a cluster's Dirichlet multinomial likelihood. */
  private logGain(cells: Float64Array, cluster: number, sign: number): number {
    const { gains, states } = this;
    let logs = 0;
    for (let row = 0; row < gains.length; row += states) {
      let total = 0;
      let gained = 0;
      for (let cell = row; cell < row + states; cell++) {
        const count = cells[cluster * gains.length + cell];
        total += count;
        if (gains[cell] === 0) continue;
        gained += sign * gains[cell];
        logs += logGamma(count + sign * gains[cell]) - logGamma(count);
      }
      if (gained !== 0) logs -= logGamma(total + gained) - logGamma(total);
    }
    return logs;
  }

  private swap(
    block: number[],
    a: number,
    b: number,
    cells: Float64Array,
    { clusterOf, sizes }: Allocation,
  ): void {
    const { gains } = this;
    gains.forEach((gain, cell) => {
      cells[a * gains.length + cell] += gain;
      cells[b * gains.length + cell] -= gain;
    });
    for (const unit of block) {
      if (clusterOf[unit] !== a && clusterOf[unit] !== b) continue;
      sizes[clusterOf[unit]]--;
      clusterOf[unit] = a + b - clusterOf[unit];
      sizes[clusterOf[unit]]++;
    }
  }
}
