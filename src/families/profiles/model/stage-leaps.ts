import { matchLabellings } from '../../../math/partitions';
import { Random } from '../../../math/random';
import { logSumExp } from '../../../math/special';
import type { StageMixture } from './stage-mixture';
import { StageSearch, type StageSolution } from './stage-search';

/** Takes a stage to other clusters, for the mode search. Each method overwrites its state and its rows' labels. */
export class StageLeaps {
  private builtSearch?: StageSearch;
  private found?: StageSolution;

  constructor(private readonly mixture: StageMixture) {}

  /** To the best clusters that the stage has on its own. They are sought once, from a stream of their own. */
  toBest(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    this.found ??= this.search.best(Random.from(this.mixture.stage.wave ?? 0));
    this.to(this.found, state, clusterOf, random);
  }

  /** To a fresh clustering, or to a split and merge of the present one. */
  away(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { columns, normals } = this.mixture;
    const before = clusterOf.slice();
    const sizes = new Float64Array(columns).fill(1);
    for (const cluster of before) sizes[cluster]++;
    const solution =
      random.uniform() < 0.5
        ? this.search.fresh(random)
        : this.search.splitAndMerge({ state: normals.of(state), logSizes: sizes.map(Math.log) }, random);
    this.to(solution, state, clusterOf, random);

    // The new clusters take the labels of those that they overlap, which membership still describes.
    const order = [...matchLabellings(before, clusterOf, normals.count), normals.count];
    normals.permute(state, order);
    clusterOf.set(clusterOf.map((cluster) => order.indexOf(cluster)));
  }

  to(solution: StageSolution, state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { columns, stage } = this.mixture;
    const scores = new Float64Array(stage.rows * columns);
    this.mixture.normals.of(state).set(solution.state);
    this.mixture.logDensities(state, scores);
    for (let row = 0, at = 0; row < stage.rows; row++, at += columns) {
      for (let k = 0; k < columns; k++) scores[at + k] += solution.logSizes[k];
      const total = logSumExp(scores, at, columns);
      for (let k = 0; k < columns; k++) scores[at + k] = Math.exp(scores[at + k] - total);
      clusterOf[row] = random.categorical(scores, at, columns);
    }
  }

  private get search(): StageSearch {
    return (this.builtSearch ??= new StageSearch(this.mixture.stage, this.mixture.prior));
  }
}
