import { MISSING_STATE } from '../../../../data/panel';
import type { Random } from '../../../../math/random';
import { HiddenChain, type Transition } from '../../../../samplers/hidden-chain';
import type { Transitions } from '../transitions';

/** A gap as a hidden chain. What is hidden is the row: the last state, or the last two. Its step 0 is the row before the gap. */
export class GapFilter {
  /** Rows in one stratum. */
  private readonly width: number;
  private readonly chain: HiddenChain;
  private readonly transition: Transition;
  private cluster = 0;
  private first = 0;

  constructor(private readonly observed: Transitions) {
    const { states, order } = observed.layout;
    this.width = states ** order;
    this.transition = {
      probabilities: new Float64Array(0),
      offset: 0,
      sourceStride: this.width,
      targetStride: 1,
      sources: states,
      order,
    };
    this.chain = new HiddenChain(this.width, (step) => {
      this.transition.offset = this.matrixInto(step);
      return this.transition;
    });
  }

  /** Where the matrix of a step begins, among the clusters × cells. */
  private matrixInto(step: number): number {
    const { cells, states } = this.observed.layout;
    return this.cluster * cells + this.observed.stratumInto(this.first + step - 1) * this.width * states;
  }

  /** Returns the log likelihood of the values that are seen from `first` to `last`. */
  filter(probabilities: Float64Array, cluster: number, first: number, last: number): number {
    const { width, observed } = this;
    const { states } = observed.layout;
    this.transition.probabilities = probabilities;
    this.cluster = cluster;
    this.first = first;
    const table = this.chain.begin(last - first + 2);
    table[observed.rowInto(first) % width] = 1;
    for (let at = first, next = width; at <= last; at++, next += width) {
      const seen = observed.panel.values[at];
      if (seen === MISSING_STATE) table.fill(1, next, next + width);
      else for (let row = seen; row < width; row += states) table[next + row] = 1;
    }
    return this.chain.filter();
  }

  /** Draws a path through the gap that was filtered last, and adds `weight` to the count of each of its moves. */
  countPath(weight: number, random: Random, counts: Float64Array): void {
    const { states } = this.observed.layout;
    let later = -1;
    this.chain.drawPath(random, (step, row) => {
      if (later >= 0) counts[this.matrixInto(step + 1) + row * states + (later % states)] += weight;
      later = row;
    });
  }

  /** Steps × states: the distribution of each value of the gap that was filtered last, given all that is seen. */
  smooth(): Float64Array {
    const { states } = this.observed.layout;
    const rows = this.chain.smooth().subarray(this.width);
    const marginals = new Float64Array((rows.length / this.width) * states);
    rows.forEach((chance, at) => (marginals[Math.floor(at / this.width) * states + (at % states)] += chance));
    return marginals;
  }
}
