import { sum } from 'd3-array';
import type { Random } from '../../../math/random';
import { chanceOfReaching, drawSource, weighSources, type Transition } from '../../../samplers/hidden-chain';
import { exponentiate, takeLogs } from '../../../simd/elementwise';
import type { WaveMoves } from './wave-moves';

/** Messages that fall below this are scaled up, long before they could underflow. */
const SMALL = 1e-50;

/**
 * Units' paths through the waves, by filtering backward and sampling forward: the time is linear in the number of
 * waves. A wave's message is the likelihood of that wave and all later ones, given the cluster there, up to a factor.
 */
export class Paths {
  /** For each wave, units × columns. The caller writes the log densities, and `filter` turns them into messages. */
  readonly tables: Float64Array[];
  /** The same memory, one wave after another. */
  readonly stacked: Float64Array;
  /** For each step between waves. Messages pass back in time, so the sources are the clusters of the later wave. */
  private readonly transitions: Transition[];
  private readonly logScales: Float64Array;
  private readonly futures: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly units: number,
    private readonly columns: number[],
    private readonly moves: WaveMoves[],
  ) {
    this.stacked = new Float64Array(units * sum(columns));
    this.tables = columns.map((count, t) =>
      this.stacked.subarray(units * sum(columns.slice(0, t))).subarray(0, units * count),
    );
    this.transitions = moves.map(({ field, columns: sources }) => ({
      probabilities: new Float64Array(field.size),
      offset: 0,
      sourceStride: 1,
      targetStride: sources,
      sources,
      order: 1,
    }));
    this.logScales = new Float64Array(units);
    this.futures = new Float64Array(units * columns[0]);
    this.weights = new Float64Array(Math.max(...columns));
  }

  /** Leaves messages in the later waves' tables, and in the first the log likelihood of all waves given its cluster. */
  filter(state: Float64Array): void {
    const { units, columns, tables, logScales, futures } = this;
    this.moves.forEach((moves, t) => moves.probabilities(state, this.transitions[t].probabilities));
    logScales.fill(0);
    for (let t = columns.length - 1; t > 0; t--) this.pass(t);
    const [first, messages] = tables;
    const [count, nextCount] = columns;
    const [transition] = this.transitions;
    for (let unit = 0, at = 0; unit < units; unit++)
      for (let k = 0; k < count; k++)
        futures[at++] = chanceOfReaching(transition, messages, unit * nextCount, k);
    takeLogs(futures);
    for (let unit = 0, at = 0; unit < units; unit++)
      for (let k = 0; k < count; k++, at++) first[at] += logScales[unit] + futures[at];
  }

  /** Draws each unit's cluster at wave `t + 1`, given that at wave `t`. */
  drawStep(t: number, from: Uint8Array, random: Random, into: Uint8Array): void {
    const { units, weights } = this;
    const transition = this.transitions[t];
    const messages = this.tables[t + 1];
    for (let unit = 0; unit < units; unit++)
      into[unit] = drawSource(transition, messages, unit * transition.sources, from[unit], weights, random);
  }

  /** Writes from × to: a unit's probabilities of each move after wave `t`, given all its values. */
  stepOf(t: number, unit: number, into: Float64Array): Float64Array {
    const { weights } = this;
    const count = this.columns[t + 1];
    for (let from = 0; from < this.columns[t]; from++) {
      const total = weighSources(this.transitions[t], this.tables[t + 1], unit * count, from, weights);
      for (let k = 0; k < count; k++) into[from * count + k] = weights[k] / total;
    }
    return into;
  }

  /** Units × columns for each later wave, from those of the first. */
  marginals(first: Float32Array): Float32Array[] {
    const all = [first];
    for (let t = 0; t < this.moves.length; t++) all.push(this.carry(t, all[t]));
    return all.slice(1);
  }

  private carry(t: number, before: Float32Array): Float32Array {
    const { units, weights } = this;
    const transition = this.transitions[t];
    const matrix = transition.probabilities;
    const messages = this.tables[t + 1];
    const rows = this.columns[t];
    const count = this.columns[t + 1];
    const after = new Float32Array(units * count);
    for (let unit = 0; unit < units; unit++) {
      for (let from = 0; from < rows; from++)
        weights[from] =
          before[unit * rows + from] / chanceOfReaching(transition, messages, unit * count, from);
      for (let k = 0; k < count; k++) {
        let total = 0;
        for (let from = 0; from < rows; from++) total += weights[from] * matrix[from * count + k];
        after[unit * count + k] = total * messages[unit * count + k];
      }
    }
    return after;
  }

  private pass(t: number): void {
    const { units, logScales } = this;
    const table = this.tables[t];
    const count = this.columns[t];
    for (let unit = 0, at = 0; unit < units; unit++, at += count) {
      let top = table[at];
      for (let k = 1; k < count; k++) top = Math.max(top, table[at + k]);
      for (let k = 0; k < count; k++) table[at + k] -= top;
      logScales[unit] += top;
    }
    exponentiate(table);
    if (t === this.moves.length) return;
    const transition = this.transitions[t];
    const messages = this.tables[t + 1];
    for (let unit = 0, at = 0; unit < units; unit++, at += count) {
      let total = 0;
      for (let k = 0; k < count; k++) {
        table[at + k] *= chanceOfReaching(transition, messages, unit * transition.sources, k);
        total += table[at + k];
      }
      if (total > SMALL) continue;
      for (let k = 0; k < count; k++) table[at + k] /= total;
      logScales[unit] += Math.log(total);
    }
  }
}
