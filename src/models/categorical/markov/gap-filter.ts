import { MISSING_STATE } from '../../../data/panel';
import type { Random } from '../../../math/random';
import type { Moves } from '../moves';

/** Forward filtering and backward sampling over a gap. What is hidden is the row: the last state, or the last two. */
export class GapFilter {
  /** Rows in one stratum. */
  private readonly width: number;
  /** For each step of the gap that was filtered last, and one before it: the row's distribution given the values so far. */
  private filtered = new Float64Array(0);
  private readonly weights: Float64Array;
  private probabilities: Float64Array = new Float64Array(0);
  private cluster = 0;
  private first = 0;
  private steps = 0;

  constructor(private readonly moves: Moves) {
    this.width = moves.layout.states ** moves.layout.order;
    this.weights = new Float64Array(moves.layout.states);
  }

  /** The place in the state of a move at some step of the gap. */
  private cellAt(step: number, row: number, to: number): number {
    const { cells, states } = this.moves.layout;
    return (
      this.cluster * cells + (this.moves.stratumInto(this.first + step) * this.width + row) * states + to
    );
  }

  /** Returns the log likelihood of the values that are seen from `first` to `last`. */
  filter(probabilities: Float64Array, cluster: number, first: number, last: number): number {
    const { width, moves } = this;
    const { states } = moves.layout;
    this.probabilities = probabilities;
    this.cluster = cluster;
    this.first = first;
    this.steps = last - first + 1;
    const size = (this.steps + 1) * width;
    if (this.filtered.length < size) this.filtered = new Float64Array(size);
    const filtered = this.filtered.fill(0, 0, size);
    filtered[moves.rowInto(first) % width] = 1;
    let logLikelihood = 0;
    for (let step = 0, next = width; step < this.steps; step++, next += width) {
      const seen = moves.panel.values[first + step];
      const lowest = seen === MISSING_STATE ? 0 : seen;
      const highest = seen === MISSING_STATE ? states - 1 : seen;
      let total = 0;
      for (let row = 0; row < width; row++) {
        const chance = filtered[next - width + row];
        if (chance === 0) continue;
        const source = this.cellAt(step, row, 0);
        const target = next + ((row * states) % width);
        for (let to = lowest; to <= highest; to++) {
          const joint = chance * probabilities[source + to];
          filtered[target + to] += joint;
          total += joint;
        }
      }
      if (total === 0) return -Infinity;
      for (let row = 0; row < width; row++) filtered[next + row] /= total;
      logLikelihood += Math.log(total);
    }
    return logLikelihood;
  }

  /** The rows that lead to a row differ in their oldest state. */
  private rowBefore(row: number, oldest: number): number {
    const { states } = this.moves.layout;
    return Math.floor((oldest * this.width + row) / states);
  }

  /** Fills `weights` in proportion to the chance of each row that `row` came from at this step. */
  private weighBack(step: number, row: number): void {
    const { states } = this.moves.layout;
    for (let oldest = 0; oldest < states; oldest++) {
      const before = this.rowBefore(row, oldest);
      this.weights[oldest] =
        this.filtered[step * this.width + before] *
        this.probabilities[this.cellAt(step, before, row % states)];
    }
  }

  /** Draws a path through the gap that was filtered last, and adds `weight` to the count of each of its moves. */
  countPath(weight: number, random: Random, counts: Float64Array): void {
    let row = random.categorical(this.filtered, this.steps * this.width, this.width);
    for (let step = this.steps - 1; step >= 0; step--) {
      this.weighBack(step, row);
      const before = this.rowBefore(row, random.categorical(this.weights));
      counts[this.cellAt(step, before, row % this.moves.layout.states)] += weight;
      row = before;
    }
  }

  /** Steps × states: the distribution of each value of the gap that was filtered last, given all that is seen. */
  smooth(): Float64Array {
    const { width, steps, weights } = this;
    const { states } = this.moves.layout;
    const marginals = new Float64Array(steps * states);
    let later = this.filtered.slice(steps * width, (steps + 1) * width);
    for (let step = steps - 1; step >= 0; step--) {
      const earlier = new Float64Array(width);
      later.forEach((chance, row) => {
        if (chance === 0) return;
        marginals[step * states + (row % states)] += chance;
        this.weighBack(step, row);
        const total = weights.reduce((sum, weight) => sum + weight);
        weights.forEach(
          (weight, oldest) => (earlier[this.rowBefore(row, oldest)] += (chance * weight) / total),
        );
      });
      later = earlier;
    }
    return marginals;
  }
}
