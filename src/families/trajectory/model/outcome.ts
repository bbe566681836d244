import type { CurvePanel } from '../../../data/panel';
import type { Random } from '../../../math/random';
import type { Setup } from '../../../models/definition';
import type { Allocation, Block, Move, Sweep } from '../../../models/model';
import { exposuresOf, type OutcomeSpec } from '../outcomes';
import type { Basis } from './basis';
import { Coefficients } from './coefficients';
import { distributionOf, type Distribution } from './distributions';
import { drawPair, NO_SPREAD, OwnSpread, type Spread } from './own-spread';

/** One outcome's curves and scatter: its part of the state, which needs no data. */
export class Outcome {
  readonly coefficients: Coefficients;
  readonly distribution: Distribution;
  /** Null where units have no terms of their own. */
  readonly spread: OwnSpread | null;
  readonly blocks: Block[];

  constructor(
    setup: Setup,
    readonly spec: OutcomeSpec,
    readonly basis: Basis,
  ) {
    this.coefficients = new Coefficients(setup, spec, basis);
    this.distribution = distributionOf(setup, spec);
    this.spread = basis.random.length > 0 ? new OwnSpread(setup, spec, basis) : null;
    const shapes = this.distribution.shapes.map(([, block]) => block);
    this.blocks = [this.coefficients, ...shapes, ...(this.spread ? [this.spread] : [])];
  }

  spreadOf(state: Float64Array, cluster: number): Spread {
    return this.spread?.of(state, cluster) ?? NO_SPREAD;
  }

  /** The linear predictor of a row of the design, for a unit with these deviations. */
  predictor(state: Float64Array, cluster: number, row: Float64Array, own: ArrayLike<number>): number {
    const { width } = this.basis;
    return this.coefficients.predictor(state, cluster, row) + own[0] * row[width] + own[1] * row[width + 1];
  }

  /** Values that are typical of the prior. */
  reset(state: Float64Array): void {
    const { offset, size } = this.coefficients;
    state.fill(0, offset, offset + size);
    for (const [, block] of this.distribution.shapes) block.reset(state);
    this.spread?.reset(state);
  }

  simulate(panel: CurvePanel, state: Float64Array, clusterOf: Uint8Array, random: Random): Float64Array {
    const { spec, basis, distribution } = this;
    const values = panel.outcomes[spec.index].values.slice();
    const exposures = exposuresOf(panel, spec);
    const write = basis.writerFor(panel);
    const row = new Float64Array(basis.width + 2);
    clusterOf.forEach((k, unit) => {
      distribution.select(state, k);
      const own = drawPair(this.spreadOf(state, k), random);
      for (let visit = panel.offsets[unit]; visit < panel.offsets[unit + 1]; visit++) {
        if (Number.isNaN(values[visit])) continue;
        write(visit, row);
        const predictor = this.predictor(state, k, row, own) + (exposures ? Math.log(exposures[visit]) : 0);
        values[visit] = distribution.draw(predictor, random);
      }
    });
    return values;
  }
}

/** An outcome on a panel: its likelihood, and the moves that fit it. */
export interface OutcomeFit {
  readonly moves: Move[];
  /** Units × clusters, with the units' own deviations integrated out. Valid until the next call. */
  logLikelihoods(state: Float64Array): Float64Array;
  start(state: Float64Array, allocation: Allocation, random: Random): void;
  /** Draws a unit's own deviations, given its values and its cluster. */
  drawOwn(state: Float64Array, cluster: number, unit: number, random: Random): ArrayLike<number>;
}

/** Makes the moves of an outcome. Whichever of them runs first in a sweep calls `prepare`, whose work all share. */
export function moveMaker(
  { at }: OutcomeSpec,
  prepare: Move['run'],
): (
  name: string,
  run: (state: Float64Array, sweep: Sweep, name: string) => void,
  initialTuning?: number[],
) => Move {
  let prepared: Sweep | undefined;
  return (ownName, run, initialTuning) => {
    const name = [ownName, ...at].join(', ');
    return {
      name,
      stage: 'conditional',
      initialTuning,
      run(state, sweep) {
        if (prepared !== sweep) prepare(state, sweep);
        prepared = sweep;
        run(state, sweep, name);
      },
    };
  };
}
