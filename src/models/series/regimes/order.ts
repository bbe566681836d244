import type { Random } from '../../../math/random';
import type { Coefficients } from '../coefficients';
import type { RegimeChains } from './chains';
import type { Term } from '../terms';

const MOST_SHRINKS = 100;

/** The term whose coefficient is larger in `high`: the intercept if it switches, else the first that does. */
export function orderingTerm(terms: Term[]): number {
  return Math.max(
    0,
    terms.findIndex(({ kind, role }) => kind === 'intercept' && role !== 'pooled'),
  );
}

/**
 * Keeps `high` above `low` (Frühwirth-Schnatter & Kaufmann 2004, eq. 32). Mostly that only names the regimes, and a
 * draw that breaks it is renamed. But where clusters share a switching term while each has its own intercept, one
 * cluster cannot rename its regimes alone, and the order truly restricts the posterior.
 */
export class RegimeOrder {
  /** The log of what the restriction multiplies the prior density by. */
  readonly logFactor: number;
  readonly term: number;
  private readonly isOwn: boolean;
  private readonly restricts: boolean;
  private readonly current: Float64Array;
  private readonly other: Float64Array;

  constructor(
    private readonly terms: Term[],
    private readonly clusters: number,
    private readonly coefficients: Coefficients,
    private readonly chains: RegimeChains,
  ) {
    this.term = orderingTerm(terms);
    this.isOwn = terms[this.term].role === 'cluster';
    this.restricts = this.isOwn && clusters > 1 && terms.some(({ role }) => role === 'switching');
    this.logFactor = (this.isOwn ? clusters : 1) * Math.LN2;
    [this.current, this.other] = [0, 1].map(() => new Float64Array(coefficients.size));
  }

  private holdsIn(state: Float64Array, cluster: number): boolean {
    const { coefficients, term } = this;
    const low = coefficients.onOwnScale(state, coefficients.slotOf(2 * cluster, term));
    return coefficients.onOwnScale(state, coefficients.slotOf(2 * cluster + 1, term)) >= low;
  }

  holds(state: Float64Array): boolean {
    for (let k = 0; k < this.clusters; k++) if (!this.holdsIn(state, k)) return false;
    return true;
  }

  /** Exchanges the regimes of each cluster that is out of order. It keeps the prior, whether or not it restricts. */
  rename(state: Float64Array): void {
    const { coefficients, terms } = this;
    const renamesAll = !this.isOwn && !this.holdsIn(state, 0);
    for (let k = 0; k < this.clusters; k++) {
      if (this.isOwn ? this.holdsIn(state, k) : !renamesAll) continue;
      this.chains.swap(state, k);
      const withShared = k === 0 && !this.restricts;
      for (let j = 0; j < (withShared ? terms.length : coefficients.own); j++) {
        const low = coefficients.slotOf(2 * k, j);
        const high = coefficients.slotOf(2 * k + 1, j);
        [state[low], state[high]] = [state[high], state[low]];
      }
    }
  }

  /** Draws the coefficients from the normal that `Coefficients.condition` found, in order. */
  draw(state: Float64Array, random: Random): void {
    const { coefficients, current } = this;
    for (let slot = 0; slot < current.length; slot++) current[slot] = state[slot];
    coefficients.draw(random, state);
    if (!this.restricts) this.rename(state);
    else if (!this.holds(state)) this.slide(state, random);
  }

  /** An elliptical slice step from `current` (Murray, Adams & MacKay 2010), which cannot be refused. */
  private slide(state: Float64Array, random: Random): void {
    const { current, other } = this;
    const { mean } = this.coefficients;
    this.coefficients.draw(random, other);
    let angle = 2 * Math.PI * random.uniform();
    let [least, most] = [angle - 2 * Math.PI, angle];
    for (let shrink = 0; shrink < MOST_SHRINKS; shrink++) {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (let s = 0; s < mean.length; s++)
        state[s] = mean[s] + (current[s] - mean[s]) * cos + (other[s] - mean[s]) * sin;
      if (this.holds(state)) return;
      if (angle < 0) least = angle;
      else most = angle;
      angle = least + (most - least) * random.uniform();
    }
    state.set(current);
  }
}
