import type { Analysis } from '../../../../analysis/schema';
import type { Block, Randomness } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { ellipticalSliceStep } from '../../../../samplers/slice';
import { INTERCEPT, type Terms } from '../../options';
import { centreOf, type Term } from '../../terms';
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

/** Regimes can be ordered by level where each cluster can rename its own alone. */
export function canOrderByLevel({ cluster = [], switching = [] }: Terms): boolean {
  return cluster.includes(INTERCEPT) && switching.length === 0;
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
  /** For each term, its weight in what is larger in `high`. */
  private readonly weights: number[];
  private readonly isOwn: boolean;
  private readonly restricts: boolean;
  private readonly current: Float64Array;
  private readonly other: Float64Array;

  constructor(
    terms: Term[],
    analysis: Analysis,
    private readonly clusters: number,
    private readonly coefficients: Coefficients,
    private readonly paths: RegimePaths,
  ) {
    this.term = orderingTerm(terms);
    this.weights = terms.map(({ name, role }, j) => {
      if (j === this.term) return 1;
      return analysis.regimesBy === 'level' && role === 'cluster' ? centreOf(name, analysis) : 0;
    });
    this.isOwn = terms[this.term].role === 'cluster';
    this.restricts = this.isOwn && clusters > 1 && terms.some(({ role }) => role === 'switching');
    this.logFactor = (this.isOwn ? clusters : 1) * Math.LN2;
    this.current = new Float64Array(coefficients.size);
    this.other = new Float64Array(coefficients.size);
  }

  private holdsIn(state: Float64Array, cluster: number): boolean {
    const { coefficients, weights } = this;
    const levelOf = (group: number): number =>
      weights.reduce(
        (level, weight, j) =>
          level + (weight && weight * coefficients.onOwnScale(state, coefficients.slotOf(group, j))),
        0,
      );
    return levelOf(2 * cluster + 1) >= levelOf(2 * cluster);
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
