import type { ParameterName } from '../../analysis/result';
import { drawLogDirichlet, logDirichletDensity } from '../../math/dirichlet';
import { overrelaxLogDirichlet } from '../../math/overrelaxation';
import type { Random } from '../../math/random';
import { permuteBlocks, span } from '../labels';
import type { Allocation, ClusterPrior, Domain, LabelSet, Membership, Step } from '../model';

/** Every unit has the same chance of each cluster. The state holds the logs of the sizes. */
export class Sizes implements Membership {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];

  /** `prior` holds each column's Dirichlet parameter. */
  constructor(
    { clusters, kinds, wave }: LabelSet,
    private readonly prior: number[],
  ) {
    this.stateSize = kinds.length;
    this.domains = [{ kind: 'logSimplex', at: span(0, kinds.length) }];
    const ofWave = wave === undefined ? {} : { wave };
    this.parameters = kinds.map((_, k) =>
      k < clusters ? { name: 'size', ...ofWave, cluster: k + 1 } : { name: 'deviantSize', ...ofWave },
    );
  }

  clusterPrior(state: Float64Array): ClusterPrior {
    return { logProbabilities: state, rowOfUnit: null };
  }

  report(state: Float64Array, into: Float64Array): void {
    for (let k = 0; k < this.stateSize; k++) into[k] = Math.exp(state[k]);
  }

  start(state: Float64Array, { sizes }: Allocation, random: Random): void {
    drawLogDirichlet(this.posterior(sizes), random, state);
  }

  update(state: Float64Array, { sizes }: Allocation, { random }: Step): void {
    overrelaxLogDirichlet(this.posterior(sizes), random, state);
  }

  permute(state: Float64Array, set: number, order: ArrayLike<number>): void {
    if (set === 0) permuteBlocks(state, 0, 1, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    drawLogDirichlet(this.prior, random, state);
  }

  logPrior(state: Float64Array): number {
    return logDirichletDensity(this.prior, state);
  }

  private posterior(sizes: Float64Array): number[] {
    return this.prior.map((prior, k) => prior + sizes[k]);
  }
}
