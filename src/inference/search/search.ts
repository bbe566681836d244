import { range } from 'd3-array';
import { selectUnits } from '../../data/select-units';
import { mean, variance } from '../../math/estimate';
import type { Points } from '../../math/k-means';
import type { Random } from '../../math/random';
import { kMeansPartition, randomPartition, split } from '../../math/random-partitions';
import type { Problem } from '../../models/definition';
import type { Mixture } from '../../models/mixture';
import { buildMixture } from '../../models/registry';
import { streamFor } from '../streams';
import { dissolve, indispensability } from './dissolve';

/** At an effort of 1. A larger panel is searched on a sample: it yields only a start, so the posterior stays exact. */
const MOST_UNITS = 12_000;
const STARTS = 8;
/** After each stretch of sweeps, the worse half of the starts is dropped. */
const STRETCHES = [16, 30, 60];
const FIRST_STRETCH_OF_A_MOVE = 16;
const LATER_STRETCHES_OF_A_MOVE = [30, 50];

/** Each costs sweeps over all waves, so without a limit the search would be quadratic in them. */
const MOST_JUMPS = 24;

export interface Candidate {
  state: Float64Array;
  tuning: Float64Array;
  /** Mean and standard deviation of the log likelihood over the later half of its last stretch. */
  score: number;
  spread: number;
}

/** Many short Gibbs runs, the best of which is then improved by dissolving one cluster and splitting another. */
export class Search {
  private sketch?: Points;

  constructor(private readonly mixture: Mixture) {}

  static of(problem: Problem, whole: () => Mixture, effort: number): Search {
    const most = MOST_UNITS * Math.max(1, effort);
    if (problem.panel.units <= most) return new Search(whole());
    const units = streamFor(problem.analysis.sampler.seed, 'subsample')
      .permutation(problem.panel.units)
      .slice(0, most)
      .sort();
    return new Search(buildMixture({ ...problem, panel: selectUnits(problem.panel, units) }));
  }

  run(effort: number, random: Random): Candidate {
    const { labelSets, columns, model } = this.mixture;
    const hasModes = columns > 1 || labelSets.length > 1;
    if (effort === 0 || !hasModes) return this.advance(this.start(false, random), 2, random);

    let field = Array.from({ length: STARTS * effort }, (_, i) => this.start(i % 2 === 0, random));
    for (const sweeps of STRETCHES) {
      field = field
        .map((candidate) => this.advance(candidate, sweeps, random))
        .sort((a, b) => b.score - a.score);
      field.length = Math.ceil(field.length / 2);
    }
    let [best] = field;
    const { clusters } = labelSets[0];
    const moves = clusters > 1 ? effort * (clusters > 2 ? 2 * clusters : 1) : 0;
    for (let move = 0; move < moves; move++)
      best = this.challenge(best, this.dissolveAndSplit(best, random), random);
    const ownClusters = labelSets.reduce((sum, labels) => sum + (labels.follows ? 0 : labels.clusters), 0);
    const jumps = model.jump ? effort * Math.min(MOST_JUMPS, 2 * ownClusters) : 0;
    for (let jump = 0; jump < jumps; jump++) best = this.challenge(best, this.jump(best, random), random);
    return best;
  }

  private start(byKMeans: boolean, random: Random): Candidate {
    const { clusters } = this.mixture.labelSets[0];
    const clusterOf = byKMeans
      ? kMeansPartition((this.sketch ??= this.mixture.model.sketch()), clusters, random)
      : randomPartition(this.mixture.panel.units, clusters, random);
    return this.from(clusterOf, random);
  }

  private from(clusterOf: Uint8Array, random: Random): Candidate {
    const { mixture } = this;
    const state = new Float64Array(mixture.stateSize);
    mixture.start(state, mixture.allocationOf(clusterOf), random);
    return { state, tuning: mixture.initialTuning.slice(), score: -Infinity, spread: 0 };
  }

  private advance({ state, tuning }: Candidate, sweeps: number, random: Random): Candidate {
    this.matchKinds(state, random);
    const step = { random, tuning, adapting: true };
    const later = Array.from({ length: sweeps }, () => this.mixture.sweep(state, step)).slice(sweeps >> 1);
    const score = mean(later);
    return {
      state,
      tuning,
      score: Number.isNaN(score) ? -Infinity : score,
      spread: Math.sqrt(variance(later)),
    };
  }

  /** Where clusters have priors of their own, no sweep can move a group of units to the prior that suits it. */
  private matchKinds(state: Float64Array, random: Random): void {
    const { mixture } = this;
    const logPosterior = (): number => mixture.logPrior(state) + mixture.classify(state, random);
    mixture.labelSets.forEach(({ kinds, clusters, follows }, set) => {
      let best: number | undefined;
      for (let a = 0; a < clusters && !follows; a++)
        for (let b = a + 1; b < clusters; b++) {
          if (kinds[a] === kinds[b]) continue;
          best ??= logPosterior();
          const before = state.slice();
          mixture.permute(state, set, range(kinds.length).with(a, b).with(b, a));
          const swapped = logPosterior();
          if (Number.isFinite(swapped) && swapped > best) best = swapped;
          else state.set(before);
        }
    });
  }

  private dissolveAndSplit({ state }: Candidate, random: Random): Candidate {
    const { mixture } = this;
    const { clusters } = mixture.labelSets[0];
    const probabilities = new Float32Array(mixture.panel.units * mixture.columns);
    mixture.probabilities(state, probabilities);
    const losses = indispensability(probabilities, mixture.columns).slice(0, clusters);
    const gone = random.categorical(
      losses.map((loss) => 1 / (1 + losses.filter((other) => other < loss).length)),
    );
    const clusterOf = dissolve(probabilities, mixture.columns, gone, random);
    const divided = random.categorical(mixture.allocationOf(clusterOf).sizes.map(Math.sqrt), 0, clusters);
    split(
      clusterOf,
      divided,
      gone,
      random.uniform() < 0.7 ? (this.sketch ??= mixture.model.sketch()) : null,
      random,
    );
    return this.from(clusterOf, random);
  }

  private jump(from: Candidate, random: Random): Candidate {
    const { mixture } = this;
    const state = from.state.slice();
    mixture.classify(state, random);
    mixture.model.jump?.(state, mixture.allocation, random);
    return { ...from, state, tuning: from.tuning.slice() };
  }

  /** The challenger runs on only while it still gains fast enough to catch up. */
  private challenge(holder: Candidate, challenger: Candidate, random: Random): Candidate {
    let current = this.advance(challenger, FIRST_STRETCH_OF_A_MOVE, random);
    let gain = 6 * current.spread;
    for (const sweeps of LATER_STRETCHES_OF_A_MOVE) {
      if (current.score + 2 * gain + holder.spread < holder.score) return holder;
      const next = this.advance(current, sweeps, random);
      gain = Math.max(0, next.score - current.score);
      current = next;
    }
    return current.score > holder.score ? current : holder;
  }
}
