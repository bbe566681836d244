import type { Block, Randomness } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { ellipticalSliceStep } from '../../../../samplers/slice';
import type { Term } from '../../terms';
import type { Coefficients } from '../coefficients';
import { REGIME, type RegimePaths } from './paths';

const SWAPPED = [1, 0];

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
export class RegimeOrder implements Block {
  /** The log of what the restriction multiplies the prior density by. */
  private readonly logFactor: number;
  readonly term: number;
  private readonly isOwn: boolean;
  private readonly restricts: boolean;
  private readonly current: Float64Array;
  private readonly other: Float64Array;

  constructor(
    terms: Term[],
    private readonly clusters: number,
    private readonly coefficients: Coefficients,
    private readonly paths: RegimePaths,
  ) {
    this.term = orderingTerm(terms);
    this.isOwn = terms[this.term].role === 'cluster';
    this.restricts = this.isOwn && clusters > 1 && terms.some(({ role }) => role === 'switching');
    this.logFactor = (this.isOwn ? clusters : 1) * Math.LN2;
    this.current = new Float64Array(coefficients.size);
    this.other = new Float64Array(coefficients.size);
  }

  private holdsIn(state: Float64Array, cluster: number): boolean {
    const { coefficients, term } = this;
    const low = coefficients.onOwnScale(state, coefficients.slotOf(2 * cluster, term));
    return coefficients.onOwnScale(state, coefficients.slotOf(2 * cluster + 1, term)) >= low;
  }

  private holds(state: Float64Array): boolean {
    for (let k = 0; k < this.clusters; k++) if (!this.holdsIn(state, k)) return false;
    return true;
  }

  /** Exchanges the regimes of each cluster that is out of order. It keeps the prior, whether or not it restricts. */
  private rename(state: Float64Array): void {
    const { coefficients, paths } = this;
    const renamesAll = !this.isOwn && !this.holdsIn(state, 0);
    for (let k = 0; k < this.clusters; k++) {
      if (this.isOwn ? this.holdsIn(state, k) : !renamesAll) continue;
      for (const field of [paths.logMoves, paths.path, coefficients.ownField])
        field.permute(state, REGIME, SWAPPED, k);
      if (k === 0 && !this.restricts) coefficients.switchingField.permute(state, REGIME, SWAPPED);
    }
  }

  /** It follows the blocks whose draw it puts in order. */
  drawPrior(state: Float64Array): void {
    this.rename(state);
  }

  logPrior(state: Float64Array): number {
    return this.holds(state) ? this.logFactor : -Infinity;
  }

  /** Draws the coefficients from the normal that `Coefficients.condition` found, in order. */
  draw(state: Float64Array, step: Randomness): void {
    const { coefficients, current, other } = this;
    const position = coefficients.of(state);
    current.set(position);
    coefficients.draw(step.random, state);
    if (!this.restricts) return this.rename(state);
    if (this.holds(state)) return;
    position.set(current);
    coefficients.draw(step.random, other, 0);
    const normal = { mean: coefficients.mean, other, isInRegion: () => this.holds(state) };
    ellipticalSliceStep(position, normal, step.random, tallyOf(step, 'Ordered regimes (elliptical slice)'));
  }
}
