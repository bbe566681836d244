import type { ParameterName } from '../../../analysis/result';
import type { Prior } from '../../../analysis/schema';
import { drawLogDirichlet, logDirichletDensity } from '../../../math/dirichlet';
import type { Random } from '../../../math/random';
import type { Axis, Field } from '../../../models/field';
import type { Block } from '../../../models/model';
import type { StateLayout } from '../../../models/state-layout';
import { movePrior } from './prior';

/** No move is rarer than this in the recursions, so that a unit's messages never all vanish. */
const LEAST_PROBABILITY = 1e-100;

/** The transition matrix from one wave to the next. The state holds its logs. */
export class WaveMoves implements Block {
  /** From × to. */
  readonly field: Field;
  readonly rows: number;
  readonly columns: number;
  /** Dirichlet parameters, row by row. */
  private readonly prior: number[][];
  private readonly posterior: Float64Array;

  /** `wave` is the one moved from, counted from 1. */
  constructor(layout: StateLayout, [from, to]: Axis[], wave: number, prior: Prior) {
    this.rows = from.size;
    this.columns = to.size;
    const nameOf = (row: number, column: number): ParameterName => ({
      name: 'move',
      wave,
      cluster: row + 1,
      to: column + 1,
    });
    this.field = layout.add({ name: 'move', axes: [from, to], domain: 'logSimplex', nameOf });
    this.prior = movePrior(prior, wave, from.size, to.size);
    this.posterior = new Float64Array(to.size);
  }

  probabilities(state: Float64Array, into: Float64Array = new Float64Array(this.field.size)): Float64Array {
    const { offset, size } = this.field;
    for (let at = 0; at < size; at++) into[at] = Math.max(Math.exp(state[offset + at]), LEAST_PROBABILITY);
    return into;
  }

  /** Draws the rows given counts of moves (Franzén 2008, paper III, §3.2). */
  draw(state: Float64Array, counts: Float64Array, random: Random): void {
    const { rows, columns, posterior } = this;
    for (let from = 0; from < rows; from++) {
      for (let to = 0; to < columns; to++) posterior[to] = this.prior[from][to] + counts[from * columns + to];
      drawLogDirichlet(posterior, random, state, this.field.at(from));
    }
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.draw(state, new Float64Array(this.field.size), random);
  }

  logPrior(state: Float64Array): number {
    return this.prior.reduce(
      (total, row, from) => total + logDirichletDensity(row, state, this.field.at(from)),
      0,
    );
  }

  /** The next wave's shares, from this one's. */
  carry(state: Float64Array, shares: Float64Array): Float64Array {
    const next = new Float64Array(this.columns);
    for (let from = 0; from < this.rows; from++)
      for (let to = 0; to < this.columns; to++)
        next[to] += shares[from] * Math.exp(state[this.field.at(from, to)]);
    return next;
  }
}
