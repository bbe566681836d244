import type { ParameterName } from '../../analysis/result';
import type { Prior } from '../../analysis/schema';
import { drawLogDirichlet, logDirichletDensity } from '../../math/dirichlet';
import type { Random } from '../../math/random';
import { permuteBlocks, span } from '../labels';
import type { Domain } from '../model';

/** No move is rarer than this in the recursions, so that a unit's messages never all vanish. */
const LEAST_PROBABILITY = 1e-100;

/** The transition matrix from one wave to the next. Its logs lie in the model's state, from `offset` on. */
export class Moves {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  /** Dirichlet parameters, row by row. */
  readonly prior: number[][];
  private readonly posterior: Float64Array;

  /** `wave` is the one moved from, counted from 1. */
  constructor(
    readonly offset: number,
    readonly rows: number,
    readonly columns: number,
    wave: number,
    { move, stay, waves }: Prior,
  ) {
    this.stateSize = rows * columns;
    this.domains = span(0, rows).map((from) => ({
      kind: 'logSimplex',
      at: span(offset + from * columns, columns),
    }));
    this.parameters = span(1, rows).flatMap((cluster) =>
      span(1, columns).map((to) => ({ name: 'move', wave, cluster, to })),
    );
    this.prior =
      waves?.[wave]?.moves ??
      span(0, rows).map((from) => span(0, columns).map((to) => (from === to ? (stay ?? move!) : move!)));
    this.posterior = new Float64Array(columns);
  }

  probabilities(state: Float64Array, into: Float64Array = new Float64Array(this.stateSize)): Float64Array {
    for (let at = 0; at < this.stateSize; at++)
      into[at] = Math.max(Math.exp(state[this.offset + at]), LEAST_PROBABILITY);
    return into;
  }

  /** Draws the rows given counts of moves, or from the prior (Franzén 2008, paper III, §3.2). */
  draw(state: Float64Array, counts: Float64Array | null, random: Random): void {
    const { rows, columns, posterior } = this;
    for (let from = 0; from < rows; from++) {
      for (let to = 0; to < columns; to++)
        posterior[to] = this.prior[from][to] + (counts ? counts[from * columns + to] : 0);
      drawLogDirichlet(posterior, random, state, this.offset + from * columns);
    }
  }

  logPrior(state: Float64Array): number {
    return this.prior.reduce(
      (sum, row, from) => sum + logDirichletDensity(row, state, this.offset + from * this.columns),
      0,
    );
  }

  permuteRows(state: Float64Array, order: ArrayLike<number>): void {
    permuteBlocks(state, this.offset, this.columns, order);
  }

  permuteColumns(state: Float64Array, order: ArrayLike<number>): void {
    for (let from = 0; from < this.rows; from++)
      permuteBlocks(state, this.offset + from * this.columns, 1, order);
  }

  /** The next wave's shares, from this one's. */
  carry(state: Float64Array, shares: ArrayLike<number>): Float64Array {
    const next = new Float64Array(this.columns);
    for (let from = 0; from < this.rows; from++)
      for (let to = 0; to < this.columns; to++)
        next[to] += shares[from] * Math.exp(state[this.offset + from * this.columns + to]);
    return next;
  }
}
