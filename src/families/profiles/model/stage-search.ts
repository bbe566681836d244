import { range } from 'd3-array';
import { drawLogDirichlet } from '../../../math/dirichlet';
import { evenlySpaced } from '../../../math/estimate';
import type { Points } from '../../../math/k-means';
import type { Random } from '../../../math/random';
import { kMeansPartition, split } from '../../../math/random-partitions';
import { normalQuantile } from '../../../math/special';
import { classifierOf } from '../../../models/classifier';
import type { Allocation, Classifier } from '../../../models/model';
import { StateLayout } from '../../../models/state-layout';
import { observedValues, selectRows, type Stage } from '../stage';
import { correlationsOf, standardise } from '../statistics/standardise';
import type { StagePrior } from './prior';
import { StageMixture } from './stage-mixture';

const MOST_ROWS = 2000;
const FRESH_STARTS = 4;
const MOVES_PER_CLUSTER = 2;
const SWEEPS = 16;
const SCORED_SWEEPS = 6;
const WEIGHT_POWERS = [0, 0.5, 1];

/** One minus the squared correlation of the sorted values with normal quantiles (Shapiro & Francia 1972). */
function departureFromNormal(values: Float64Array): number {
  const pairs = Array.from(values.sort(), (value, i) => [value, normalQuantile((i + 0.5) / values.length)]);
  const correlation = correlationsOf({
    variables: ['value', 'quantile'],
    values: Float64Array.from(pairs.flat()),
  })[1];
  return correlation === 0 ? 0 : Math.max(0, 1 - correlation ** 2);
}

/** A stage's clusters as an ordinary mixture, with sizes of their own. */
export interface StageSolution {
  state: Float64Array;
  logSizes: Float64Array;
}

/** `score` is the mean log posterior, up to a constant. */
type Scored = StageSolution & { score: number; bic: number };

/** Finds good clusters for one stage on its own, by short runs on a sample of its rows. */
export class StageSearch {
  private readonly layout = new StateLayout();
  private readonly mixture: StageMixture;
  private readonly sketches: Points[];
  private readonly classifier: Classifier;
  private readonly allocation: Allocation;

  constructor(stage: Stage, prior: StagePrior, mostRows = MOST_ROWS) {
    const size = stage.variables.length;
    const seen = range(stage.rows).filter((row) =>
      stage.values.subarray(row * size, (row + 1) * size).some(Number.isFinite),
    );
    const sample = selectRows(
      stage,
      evenlySpaced(seen.length, mostRows).map((at) => seen[at]),
    );
    const mixture = new StageMixture(this.layout, sample, prior);
    this.mixture = mixture;
    const points = standardise(sample);
    const departures = range(size).map((j) => departureFromNormal(observedValues(sample, j)));
    this.sketches = WEIGHT_POWERS.map((power) => {
      const weights = departures.map((departure) => departure ** power);
      return { ...points, values: points.values.map((value, at) => value * weights[at % size]) };
    });
    this.classifier = classifierOf({ units: sample.rows, weights: null }, mixture.columns, (state, into) =>
      mixture.logDensities(state, into),
    );
    this.allocation = { clusterOf: new Uint8Array(sample.rows), sizes: new Float64Array(mixture.columns) };
  }

  /** The best of several fresh starts, improved by splits and merges. */
  best(random: Random): Scored {
    const better = (a: Scored, b: Scored): Scored => (b.score > a.score ? b : a);
    let best = Array.from({ length: FRESH_STARTS }, () => this.fresh(random)).reduce(better);
    for (let move = MOVES_PER_CLUSTER * this.mixture.normals.count; move > 0; move--)
      best = better(best, this.splitAndMerge(best, random));
    return best;
  }

  fresh(random: Random): Scored {
    return this.settle(kMeansPartition(this.sketch(random), this.mixture.normals.count, random), random);
  }

  /** Hands one cluster's members to the others, and gives its label to half of another. */
  splitAndMerge({ state, logSizes }: StageSolution, random: Random): Scored {
    const { count } = this.mixture.normals;
    if (count === 1) return this.fresh(random);
    const freed = random.integer(count);
    this.classify({ state, logSizes: logSizes.with(freed, -Infinity) }, random);
    const { clusterOf, sizes } = this.allocation;
    const partition = clusterOf.slice();
    split(partition, random.categorical(sizes, 0, count), freed, this.sketch(random), random);
    return this.settle(partition, random);
  }

  /** Standardising gives a variable that is mere noise as much say as any, so most tries weight those that look mixed. */
  private sketch(random: Random): Points {
    return this.sketches[random.integer(this.sketches.length)];
  }

  private classify({ state, logSizes }: StageSolution, random: Random): number {
    return this.classifier.draw(
      state,
      { logProbabilities: logSizes, rowOfUnit: null },
      random,
      this.allocation,
    );
  }

  /** A short Gibbs run from a partition, scored by its last sweeps. */
  private settle(partition: Uint8Array, random: Random): Scored {
    const { mixture, allocation } = this;
    const free = this.layout.parameters.length + mixture.columns - 1;
    const solution = {
      state: new Float64Array(this.layout.size),
      logSizes: new Float64Array(mixture.columns),
      score: 0,
      // Draws fall short of the highest log likelihood by half the free parameters.
      bic: free * (Math.log(partition.length) - 1),
    };
    mixture.start(solution.state, partition, random);
    allocation.sizes.fill(0);
    for (const cluster of partition) allocation.sizes[cluster]++;
    for (let left = SWEEPS; left > 0; left--) {
      drawLogDirichlet(
        allocation.sizes.map((size) => size + 1),
        random,
        solution.logSizes,
      );
      const logLikelihood = this.classify(solution, random);
      if (left <= SCORED_SWEEPS) {
        solution.score += (logLikelihood + mixture.normals.logPrior(solution.state)) / SCORED_SWEEPS;
        solution.bic -= (2 * logLikelihood) / SCORED_SWEEPS;
      }
      mixture.update(solution.state, allocation.clusterOf, random);
    }
    return solution;
  }
}
