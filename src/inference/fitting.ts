import type { Problem } from '../models/definition';
import { assess } from './assess';
import { Chains } from './chains';
import type { Fit } from './fit';
import { byLikelihood } from './modes';
import { provisionalFit } from './provisional';
import { modesOf, review, spotCheck, type Modes, type Review } from './review';
import { LocalRunner, type Runner } from './runner';
import { extremesOf, GOOD, meets, shortfall } from './verdict/convergence';

/** A chain that runs on beyond this many draws is thinned instead. */
export const MOST_KEPT_DRAWS = 2000;
/** For the progress bar: what a search and the assessment cost, in sweeps. */
const COST = { search: 900, assessment: 2500 };

const STAGES = {
  waiting: 'Waiting',
  search: 'Searching for the best mode',
  'warm-up': 'Warming up',
  retry: 'Searching again for chains in a worse mode',
  sampling: 'Sampling',
  longer: 'Sampling on until the chains agree',
  assessment: 'Assessing the fit',
};

export interface FittingOptions {
  /** Leaves out the marginal likelihood and the held-out score. */
  quick?: boolean;
  /** False leaves out the held-out score alone. */
  heldOut?: boolean;
  onChange?(): void;
}

/** One fit from search to verdict, which can be watched and stopped on its way. */
export class Fitting {
  /** In sweeps over all chains. `planned` grows when the chains must run on. */
  readonly work: { done: number; planned: number };
  private stageKey: keyof typeof STAGES = 'waiting';
  private stopped = false;
  private hasSpareCluster = false;
  private readonly chains: Chains;

  constructor(
    readonly problem: Problem,
    private readonly runner: Runner,
    private readonly options: FittingOptions = {},
  ) {
    const { chains, search, warmup, draws, thin } = problem.analysis.sampler;
    this.work = {
      done: 0,
      planned: chains * (COST.search * search + warmup + draws * thin) + COST.assessment,
    };
    const worked = (sweeps: number): void => {
      this.work.done += sweeps;
      if (this.stageKey === 'retry') this.work.planned += sweeps;
      options.onChange?.();
    };
    this.chains = new Chains(problem, runner, {
      isStopped: () => this.stopped,
      onStage: (stage) => this.enter(stage),
      onSweeps: worked,
      onSearched: () => worked(COST.search * search),
    });
  }

  get stage(): string {
    return STAGES[this.stageKey];
  }

  get hasDraws(): boolean {
    return this.chains.chains.some(({ kept }) => kept.count > 0);
  }

  provisional(): Fit | null {
    return provisionalFit(this.chains);
  }

  /** The fit then ends soon, with the draws that it has. */
  stop(): void {
    this.stopped = true;
  }

  async run(): Promise<Fit> {
    const { draws, maxSweeps, longer } = this.problem.analysis.sampler;
    await this.chains.begin();
    this.enter('sampling');
    await this.chains.extend(draws);
    let latest = await this.runUntilConverged(maxSweeps);
    for (let round = 0; round < longer && !this.stopped; round++) {
      await this.double();
      latest = await this.review();
    }
    return this.finish(latest);
  }

  /** Continues the chains of a finished fit to twice their length. */
  async runLonger(fit: Fit): Promise<Fit> {
    this.chains.resume(fit);
    this.hasSpareCluster = fit.hasSpareCluster === true;
    this.work.planned = COST.assessment;
    const { draws } = this.problem.analysis.sampler;
    // A fit that was stopped early first gets the draws that it was meant to have.
    if (2 * fit.sampling.draws < draws) await this.sample(Math.ceil(draws / 2));
    await this.double();
    return this.finish(await this.review());
  }

  private get sweeps(): number {
    return this.chains.chains[0].kept.count * this.chains.thin;
  }

  private enter(stage: keyof typeof STAGES): void {
    this.stageKey = stage;
    this.options.onChange?.();
  }

  private async runUntilConverged(maxSweeps: number): Promise<Review> {
    for (;;) {
      const modes = this.modes();
      this.hasSpareCluster = await this.findsSpareCluster();
      const isLast = this.stopped || this.hasSpareCluster || 2 * this.sweeps > maxSweeps;
      const slowest = extremesOf(spotCheck(modes));
      if (isLast || meets(slowest, GOOD)) {
        const latest = await review(this.chains, modes, this.runner);
        if (isLast || meets(extremesOf(latest.parameters), GOOD)) return latest;
      }
      const doublings = Math.ceil(Math.log2(Math.max(2, shortfall(slowest))));
      this.foresee(Math.min(maxSweeps, this.sweeps * 2 ** doublings));
      this.enter('longer');
      await this.double();
    }
  }

  /** Not asked where the user has set the length of the run. */
  private async findsSpareCluster(): Promise<boolean> {
    const { draws, thin, maxSweeps } = this.problem.analysis.sampler;
    const isSingle = this.chains.shape.labelSets.every(({ clusters }) => clusters === 1);
    if (this.stopped || isSingle || maxSweeps <= draws * thin) return false;
    for (const { kept } of this.chains.chains)
      if (!(await this.runner.run(this.problem, 'spare', kept))) return false;
    return true;
  }

  /** Tells the progress bar that each chain will run to this many sweeps at least. */
  private foresee(sweeps: number): void {
    const left = this.chains.chains.length * (sweeps - this.sweeps) + COST.assessment;
    this.work.planned = Math.max(this.work.planned, this.work.done + left);
  }

  private async sample(count: number): Promise<void> {
    if (this.stageKey !== 'longer') this.enter('sampling');
    this.foresee(count * this.chains.thin);
    await this.chains.extend(count);
  }

  private async double(): Promise<void> {
    const kept = (): number => this.chains.chains[0].kept.count;
    if (2 * kept() > Math.max(MOST_KEPT_DRAWS, this.problem.analysis.sampler.draws)) this.chains.thinOut();
    await this.sample(2 * kept());
  }

  private review(): Promise<Review> {
    return review(this.chains, this.modes(), this.runner);
  }

  private modes(): Modes {
    const aligned = this.chains.aligned();
    this.chains.chains = this.chains.roughlyOrdered(
      aligned,
      byLikelihood(aligned.map(({ kept }) => kept))[0],
    );
    return modesOf(this.chains);
  }

  private async finish(latest: Review): Promise<Fit> {
    this.enter('assessment');
    const { stopped } = this;
    const evidence = !stopped && !this.options.quick;
    const heldOut = evidence && this.options.heldOut !== false;
    const fit = await assess(this.chains, latest, this.runner, { evidence, heldOut, stopped });
    this.work.done = this.work.planned;
    return this.hasSpareCluster ? { ...fit, hasSpareCluster: true } : fit;
  }
}

/** Fits one posterior, by default on this thread. */
export function fitProblem(
  problem: Problem,
  options: FittingOptions = {},
  runner: Runner = new LocalRunner(),
): Promise<Fit> {
  return new Fitting(problem, runner, options).run();
}
