import type { StatePanel } from '../../../../data/panel';
import type { Random } from '../../../../math/random';
import type { Gaps } from './gaps';

/**
 * One matrix for all clusters leads from the state before a gap to the state after it. The clusters are then
 * those that skipping the gaps gives, while the likelihood covers the same values as imputing them does.
 */
export class SeparateGaps implements Gaps {
  private readonly totals: Float64Array;

  /** `offset` is that matrix's place, counted from the clusters' matrices. */
  constructor(
    private readonly panel: StatePanel,
    private readonly offset: number,
  ) {
    this.totals = new Float64Array(panel.states.length ** 2);
  }

  add(unit: number, first: number, last: number): number {
    const { values, states, weights } = this.panel;
    const cell = values[first - 1] * states.length + values[last];
    this.totals[cell] += weights ? weights[unit] : 1;
    return cell;
  }

  logLikelihood(probabilities: Float64Array, _cluster: number, kind: number): number {
    return Math.log(probabilities[this.offset + kind]);
  }

  count(_probabilities: Float64Array, _clusterOf: Uint8Array, _random: Random, counts: Float64Array): void {
    counts.set(this.totals, this.offset);
  }

  simulate(
    probabilities: Float64Array,
    _cluster: number,
    first: number,
    last: number,
    values: Int16Array,
    random: Random,
  ): void {
    const states = this.panel.states.length;
    values[last] = random.categorical(probabilities, this.offset + values[first - 1] * states, states);
  }
}
