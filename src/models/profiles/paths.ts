import type { Random } from '../../math/random';
import type { Moves } from './moves';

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
  /** For each step between waves, from × to. */
  readonly matrices: Float64Array[];
  private readonly logScales: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly units: number,
    private readonly columns: number[],
    private readonly moves: Moves[],
  ) {
    this.stacked = new Float64Array(units * columns.reduce((a, b) => a + b));
    let at = 0;
    this.tables = columns.map((count) => this.stacked.subarray(at, (at += units * count)));
    this.matrices = moves.map(({ stateSize }) => new Float64Array(stateSize));
    this.logScales = new Float64Array(units);
    this.weights = new Float64Array(Math.max(...columns));
  }

  /** Leaves messages in the later waves' tables, and in the first the log likelihood of all waves given its cluster. */
  filter(state: Float64Array): void {
    const { units, columns, tables, logScales } = this;
    this.moves.forEach((moves, t) => moves.probabilities(state, this.matrices[t]));
    logScales.fill(0);
    for (let t = columns.length - 1; t > 0; t--) this.pass(t);
    const [first] = tables;
    for (let unit = 0, at = 0; unit < units; unit++)
      for (let k = 0; k < columns[0]; k++) first[at++] += logScales[unit] + Math.log(this.future(0, unit, k));
  }

  /** Draws each unit's cluster at wave `t + 1`, given that at wave `t`. */
  drawStep(t: number, from: Uint8Array, random: Random, into: Uint8Array): void {
    const { units, weights } = this;
    const count = this.columns[t + 1];
    const [matrix, messages] = [this.matrices[t], this.tables[t + 1]];
    for (let unit = 0; unit < units; unit++) {
      let total = 0;
      for (let k = 0, row = from[unit] * count; k < count; k++)
        weights[k] = total += matrix[row + k] * messages[unit * count + k];
      const target = random.uniform() * total;
      let cluster = 0;
      for (let k = 0; k < count - 1; k++) cluster += +(weights[k] < target);
      into[unit] = cluster;
    }
  }

  /** Writes from × to: a unit's probabilities of each move after wave `t`, given all its values. */
  stepOf(t: number, unit: number, into: Float64Array): Float64Array {
    const count = this.columns[t + 1];
    for (let from = 0; from < this.columns[t]; from++) {
      const total = this.future(t, unit, from);
      for (let k = 0; k < count; k++)
        into[from * count + k] =
          (this.matrices[t][from * count + k] * this.tables[t + 1][unit * count + k]) / total;
    }
    return into;
  }

  /** Units × columns for each later wave, from those of the first. */
  marginals(first: Float32Array): Float32Array[] {
    const { units, columns } = this;
    let before = first;
    return this.matrices.map((matrix, t) => {
      const [rows, count] = [columns[t], columns[t + 1]];
      const after = new Float32Array(units * count);
      const step = new Float64Array(matrix.length);
      for (let unit = 0; unit < units; unit++) {
        this.stepOf(t, unit, step);
        for (let from = 0; from < rows; from++)
          for (let k = 0; k < count; k++)
            after[unit * count + k] += before[unit * rows + from] * step[from * count + k];
      }
      return (before = after);
    });
  }

  /** The likelihood of the waves after `t`, given the cluster there, on the scale of the next message. */
  private future(t: number, unit: number, cluster: number): number {
    const count = this.columns[t + 1];
    const matrix = this.matrices[t];
    const messages = this.tables[t + 1];
    let sum = 0;
    for (let k = 0; k < count; k++) sum += matrix[cluster * count + k] * messages[unit * count + k];
    return sum;
  }

  private pass(t: number): void {
    const { units, logScales } = this;
    const [table, count] = [this.tables[t], this.columns[t]];
    const isLast = t === this.columns.length - 1;
    for (let unit = 0, at = 0; unit < units; unit++, at += count) {
      let top = table[at];
      for (let k = 1; k < count; k++) if (table[at + k] > top) top = table[at + k];
      let largest = 0;
      for (let k = 0; k < count; k++) {
        const density = table[at + k] === top ? 1 : Math.exp(table[at + k] - top);
        const message = (table[at + k] = isLast ? density : density * this.future(t, unit, k));
        if (message > largest) largest = message;
      }
      logScales[unit] += top;
      if (largest > SMALL) continue;
      for (let k = 0; k < count; k++) table[at + k] /= largest;
      logScales[unit] += Math.log(largest);
    }
  }
}
