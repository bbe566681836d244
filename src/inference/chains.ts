import { selectUnits } from '../data/select-units';
import { evenlySpaced } from '../math/estimate';
import type { Problem } from '../models/definition';
import type { Mixture } from '../models/mixture';
import { buildMixture } from '../models/registry';
import { joinDraws, NO_DRAWS, sliceDraws } from './draws';
import type { Chain, Draws, Fit, Position } from './fit';
import { byLikelihood, laggards } from './modes';
import { spreadStates } from './posterior';
import { meanProbabilities } from './probabilities';
import { Landmarks, logsOf, matchLabels, ordersBySize, permuteChain } from './relabel';
import type { Runner } from './runner';
import type { Candidate } from './search/search';
import { streamFor } from './streams';

const MOST_WARMUP_DRAWS = 250;
const PIVOT_DRAWS = 50;
const SAMPLE = { units: 2000, draws: 8 };
/** A chain that ends its warm-up in a worse mode searches again, this many times harder each time. */
const RETRY_EFFORTS = [2, 4];

export interface ChainWatcher {
  /** Once true, the chains are brought to one length and left there. */
  isStopped(): boolean;
  onStage(stage: 'search' | 'warm-up' | 'retry'): void;
  onSweeps(sweeps: number): void;
  onSearched(): void;
}

const laterHalf = (draws: Draws): Draws => sliceDraws(draws, draws.count >> 1, draws.count);

/** The chains of one fit, as the coordinator holds them between the workers' tasks. */
export class Chains {
  /** Built without units: enough to report and permute states. */
  readonly shape: Mixture;
  chains: Chain[] = [];
  landmarks: Int32Array = new Int32Array(0);
  thin: number;
  /** The first that any search returned, to show before the chains begin. */
  firstFound?: Candidate;
  private relabeller?: Landmarks;
  private sample?: Mixture;

  constructor(
    readonly problem: Problem,
    private readonly runner: Runner,
    private readonly watcher: ChainWatcher,
  ) {
    this.shape = buildMixture({ ...problem, panel: selectUnits(problem.panel, []) });
    this.thin = problem.analysis.sampler.thin;
  }

  get warmupThin(): number {
    return Math.max(1, Math.ceil(this.problem.analysis.sampler.warmup / MOST_WARMUP_DRAWS));
  }

  resume({ chains, landmarks, sampling }: Fit): void {
    this.chains = chains.map((chain) => ({ ...chain }));
    this.landmarks = landmarks;
    this.thin = sampling.thin;
  }

  /** Searches and warms up every chain on its own, and then looks after those that were left behind. */
  async begin(): Promise<void> {
    const { chains, search: effort } = this.problem.analysis.sampler;
    this.watcher.onStage('search');
    const found = await Promise.all(
      Array.from({ length: chains }, (_, chain) => this.search(chain, 0, effort)),
    );
    const best = found.reduce((a, b) => (b.score > a.score ? b : a));
    this.landmarks = await this.runner.run(this.problem, 'landmarks', best.state);
    this.chains = found.map((candidate, chain) => this.chainFrom(candidate, chain, 0));
    this.watcher.onStage('warm-up');
    await Promise.all(this.chains.map((_, chain) => this.warmUp(chain)));
    if (effort > 0) await this.rescueLaggards(effort);
  }

  /** Samples until every chain has `count` kept draws. */
  async extend(count: number): Promise<void> {
    const extendAll = (goal: () => number): Promise<unknown> =>
      Promise.all(this.chains.map((chain) => this.run(chain, 'kept', () => goal() * this.thin)));
    await extendAll(() => (this.watcher.isStopped() ? 0 : count));
    const longest = Math.max(Math.min(count, 20), ...this.chains.map(({ kept }) => kept.count));
    await extendAll(() => longest);
  }

  /** Drops every second kept draw, so that memory stays bounded however long the chains run. */
  thinOut(): void {
    for (const chain of this.chains) chain.kept = sliceDraws(chain.kept, 1, chain.kept.count, 2);
    this.thin *= 2;
  }

  /** The chains under the labels of the one with the highest likelihood. */
  aligned(chains = this.chains): Chain[] {
    const [best] = byLikelihood(chains.map(({ kept }) => kept));
    const logPivot = logsOf(chains[best].position.pivot);
    return chains.map((chain) =>
      permuteChain(this.shape, chain, matchLabels(this.shape.labelSets, chain.position.pivot, logPivot)),
    );
  }

  /** The chains in the stated order of clusters, as far as a few draws of one chain on a sample of units tell it. */
  roughlyOrdered(chains: Chain[], guide: number): Chain[] {
    const { panel } = this.problem;
    this.sample ??= buildMixture({
      ...this.problem,
      panel: selectUnits(panel, evenlySpaced(panel.units, SAMPLE.units)),
    });
    const probabilities = meanProbabilities(this.sample, spreadStates([chains[guide].kept], SAMPLE.draws));
    const orders = ordersBySize(this.shape.labelSets, probabilities, this.sample.panel.weights);
    return chains.map((chain) => permuteChain(this.shape, chain, orders));
  }

  private meanProfile(states: Float64Array[]): Position['pivot'] {
    return (this.relabeller ??= new Landmarks(this.problem, this.landmarks)).meanProfile(states);
  }

  private async search(chain: number, attempt: number, effort: number): Promise<Candidate> {
    const found = await this.runner.run(this.problem, 'search', { chain, attempt, effort });
    this.firstFound ??= found;
    this.watcher.onSearched();
    return found;
  }

  private chainFrom(
    { state, tuning }: Pick<Position, 'state' | 'tuning'>,
    chain: number,
    attempt: number,
  ): Chain {
    const random = streamFor(this.problem.analysis.sampler.seed, 'chain', chain, attempt).words;
    return {
      warmup: NO_DRAWS,
      kept: NO_DRAWS,
      position: { state, tuning, random, pivot: this.meanProfile([state]), acceptance: {} },
    };
  }

  private async warmUp(index: number): Promise<void> {
    const chain = this.chains[index];
    await this.run(chain, 'warmup', () =>
      this.watcher.isStopped() ? 0 : this.problem.analysis.sampler.warmup,
    );
    if (chain.warmup.count > 0)
      chain.position.pivot = this.meanProfile(spreadStates([laterHalf(chain.warmup)], PIVOT_DRAWS));
  }

  private async rescueLaggards(effort: number): Promise<void> {
    for (let attempt = 1; !this.watcher.isStopped(); attempt++) {
      const behind = laggards(this.chains.map(({ warmup }) => laterHalf(warmup).logLikelihoods));
      const ahead = this.chains.filter((_, chain) => !behind.includes(chain));
      // A mode that two chains found on their own is worth joining, once another search has failed too.
      const joins = attempt > 1 && ahead.length >= 2;
      if (behind.length === 0 || (!joins && attempt > RETRY_EFFORTS.length)) return;
      this.watcher.onStage('retry');
      await Promise.all(
        behind.map(async (chain, i) => {
          const start = joins
            ? ahead[i % ahead.length].position
            : await this.search(chain, attempt, effort * RETRY_EFFORTS[attempt - 1]);
          this.chains[chain] = this.chainFrom(start, chain, attempt);
          await this.warmUp(chain);
        }),
      );
      if (joins) return;
    }
  }

  /** Stretch by stretch, until the phase has had as many sweeps as `goal` then asks for. */
  private async run(chain: Chain, phase: 'warmup' | 'kept', goal: () => number): Promise<void> {
    const adapting = phase === 'warmup';
    const thin = adapting ? this.warmupThin : this.thin;
    for (let done = chain[phase].count * thin; done < goal();) {
      const { position, sweeps, draws } = await this.runner.run(this.problem, 'advance', {
        position: chain.position,
        landmarks: this.landmarks,
        sweeps: goal() - done,
        thin,
        sinceKept: done % thin,
        adapting,
      });
      done += sweeps;
      chain.position = position;
      chain[phase] = joinDraws([chain[phase], draws]);
      this.watcher.onSweeps(sweeps);
    }
  }
}
