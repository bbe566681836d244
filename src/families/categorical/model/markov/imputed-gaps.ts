import { MISSING_STATE } from '../../../../data/panel';
import type { Random } from '../../../../math/random';
import type { Transitions } from '../transitions';
import { GapFilter } from './gap-filter';
import type { Gaps } from './gaps';

/** Gaps with the same values around and within them, and the same strata. `first` and `last` are those of one of them. */
interface GapKind {
  first: number;
  last: number;
  units: number[];
}

/** Units are classified with their gaps summed out; the gaps are then filled from their cluster's chain. */
export class ImputedGaps implements Gaps {
  readonly kinds: GapKind[] = [];
  private readonly filter: GapFilter;
  private readonly placesOfUnit = new Map<number, { kind: number; first: number }[]>();
  private readonly kindOfPattern = new Map<string, number>();

  constructor(
    private readonly observed: Transitions,
    private readonly movers: number,
  ) {
    this.filter = new GapFilter(observed);
  }

  add(unit: number, first: number, last: number): number {
    const { observed, kinds, kindOfPattern } = this;
    let pattern = String(observed.rowInto(first));
    for (let at = first; at <= last; at++)
      pattern += ` ${observed.stratumInto(at)}:${observed.panel.values[at]}`;
    const kind = kindOfPattern.get(pattern) ?? kinds.push({ first, last, units: [] }) - 1;
    kindOfPattern.set(pattern, kind);
    kinds[kind].units.push(unit);
    this.placesOfUnit.set(unit, [...this.placesOf(unit), { kind, first }]);
    return kind;
  }

  placesOf(unit: number): { kind: number; first: number }[] {
    return this.placesOfUnit.get(unit) ?? [];
  }

  /** Steps × states: the distribution of each value of a gap, averaged over draws. Zero where it cannot happen. */
  meanStates(draws: Float64Array[], cluster: number, kind: number): Float64Array {
    const { first, last } = this.kinds[kind];
    const mean = new Float64Array((last - first + 1) * this.observed.layout.states);
    for (const probabilities of draws)
      if (this.logLikelihood(probabilities, cluster, kind) > -Infinity)
        this.filter.smooth().forEach((chance, at) => (mean[at] += chance / draws.length));
    return mean;
  }

  logLikelihood(probabilities: Float64Array, cluster: number, kind: number): number {
    const { first, last } = this.kinds[kind];
    return this.filter.filter(probabilities, cluster, first, last);
  }

  count(probabilities: Float64Array, clusterOf: Uint8Array, random: Random, counts: Float64Array): void {
    const { weights } = this.observed.panel;
    for (const { first, last, units } of this.kinds)
      for (let cluster = 0; cluster < this.movers; cluster++) {
        let isFiltered = false;
        for (const unit of units) {
          if (clusterOf[unit] !== cluster) continue;
          if (!isFiltered) this.filter.filter(probabilities, cluster, first, last);
          isFiltered = true;
          this.filter.countPath(weights ? weights[unit] : 1, random, counts);
        }
      }
  }

  simulate(
    probabilities: Float64Array,
    cluster: number,
    first: number,
    last: number,
    values: Int16Array,
    random: Random,
  ): void {
    const { observed } = this;
    for (let at = first; at <= last; at++) observed.draw(probabilities, cluster, at, values, random);
    for (let at = first; at <= last; at++)
      if (observed.panel.values[at] === MISSING_STATE) values[at] = MISSING_STATE;
  }
}
