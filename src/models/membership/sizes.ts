import { drawLogDirichlet, logDirichletDensity } from '../../math/dirichlet';
import type { Random } from '../../math/random';
import { overrelaxLogDirichlet } from '../../samplers/overrelaxation';
import { clusterAxis, type Field } from '../field';
import type { Allocation, Block, ClusterPrior, LabelSet, Membership, Move } from '../model';
import type { StateLayout } from '../state-layout';

/** Every unit has the same chance of each cluster. The state holds the logs of the sizes. */
export class Sizes implements Membership, Block {
  readonly blocks = [this];
  readonly moves: Move[] = [
    {
      name: 'Cluster sizes',
      stage: 'conditional',
      run: (state, { allocation, random }) =>
        overrelaxLogDirichlet(this.posterior(allocation), random, state, this.field.offset),
    },
  ];
  private readonly field: Field;

  /** `prior` holds each column's Dirichlet parameter. */
  constructor(
    layout: StateLayout,
    labels: LabelSet,
    private readonly prior: number[],
  ) {
    const keys = labels.wave === undefined ? {} : { wave: labels.wave };
    this.field = layout.add({
      name: 'size',
      keys,
      axes: [clusterAxis(labels, 0, true)],
      domain: 'logSimplex',
    });
  }

  clusterPrior(state: Float64Array): ClusterPrior {
    return { logProbabilities: this.field.of(state), rowOfUnit: null };
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    drawLogDirichlet(this.posterior(allocation), random, state, this.field.offset);
  }

  drawPrior(state: Float64Array, random: Random): void {
    drawLogDirichlet(this.prior, random, state, this.field.offset);
  }

  logPrior(state: Float64Array): number {
    return logDirichletDensity(this.prior, state, this.field.offset);
  }

  private posterior({ sizes }: Allocation): number[] {
    return this.prior.map((prior, k) => prior + sizes[k]);
  }
}
