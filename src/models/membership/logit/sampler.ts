import { solveUpper } from '../../../math/linear-algebra';
import { tallyOf } from '../../../samplers/acceptance';
import { Hamiltonian } from '../../../samplers/hamiltonian';
import type { Step } from '../../model';
import { sameValues, type LogitLikelihood } from './likelihood';
import { Approximation, findMode } from './mode';
import type { LogitPrior } from './prior';
import { chooseThinTerm, moveThinTerm, thinTerms, type ThinTerm } from './thin-cells';

// The tuning holds the updates so far, the longest step as an angle, and the centre of the approximation.
const UPDATES = 0;
const ANGLE = 1;
const CENTRE = 2;

const FIRST_ANGLE = 0.8;
const LEAST_ANGLE = 0.02;
const MOST_ANGLE = 2;
const WANTED_ACCEPTANCE = 0.85;

const HOPELESS = 1e-4;
const FIRST_REFIT = 16;

export function initialTuning(size: number): Float64Array {
  const tuning = new Float64Array(CENTRE + size);
  tuning[ANGLE] = FIRST_ANGLE;
  return tuning;
}

/** Hamiltonian Monte Carlo on all coefficients at once, preconditioned by the curvature at a mode. */
export class LogitSampler {
  private readonly concavePrior: LogitPrior;
  private readonly totals: Float64Array;
  private readonly hamiltonian: Hamiltonian;
  /** Room for the way to a mode. */
  private readonly way: Float64Array;
  /** Squared standard deviations from the centre within which the curvature is taken to be much the same. */
  private readonly reach: number;
  private atZero?: Approximation;
  private tuned?: Approximation;
  private thin?: { of: Approximation; terms: ThinTerm[] };

  constructor(
    private readonly likelihood: LogitLikelihood,
    private readonly prior: LogitPrior,
  ) {
    const { size, design } = likelihood;
    this.concavePrior = prior.symmetric();
    this.totals = new Float64Array(size);
    this.way = new Float64Array(size);
    this.hamiltonian = new Hamiltonian(
      size,
      (position, gradient) =>
        likelihood.logDensity(position, this.totals, gradient) + prior.logDensity(position, gradient),
    );
    this.reach = 4 * size + design.rowOfUnit.length / 10;
  }

  start(state: Float64Array, clusterOf: Uint8Array): void {
    this.likelihood.totals(clusterOf, this.totals);
    state.set(this.modeFrom(this.approximationAt(state.fill(0))).centre);
  }

  /** Puts the state near the mode for an allocation that has nothing to do with the last, as cheaply as it can. */
  follow(state: Float64Array, clusterOf: Uint8Array, tuning: Float64Array): void {
    const { totals, way } = this;
    this.likelihood.totals(clusterOf, totals);
    const approximation = this.approximationAt(tuning.subarray(CENTRE));
    if (approximation.distanceTo(totals, way) > this.reach)
      return state.set(this.modeFrom(approximation).centre);
    solveUpper(approximation.root, way.length, way);
    state.set(approximation.centre.map((value, i) => value + way[i]));
  }

  update(state: Float64Array, clusterOf: Uint8Array, step: Step): void {
    const { random, tuning, adapting } = step;
    this.likelihood.totals(clusterOf, this.totals);
    const centre = tuning.subarray(CENTRE);
    if (adapting && tuning[UPDATES] === 0) centre.set(state);
    // The choice of curvature may rest on the tuning and the allocation, but not on the state that is moved.
    let approximation = this.approximationAt(centre);
    const far = approximation.distanceTo(this.totals, this.way) > this.reach;
    if (adapting) tuning[UPDATES]++;
    const updates = adapting ? tuning[UPDATES] : 0;
    if (far || (updates >= FIRST_REFIT && Number.isInteger(Math.log2(updates))))
      approximation = this.modeFrom(approximation);
    this.moveThinCells(state, approximation, step);
    const tally = tallyOf(step, 'Covariate effects (Hamiltonian)');
    const acceptance = this.hamiltonian.step(state, approximation.root, tuning[ANGLE], random, tally);
    if (!adapting) return;

    // Early on, the allocation can run ahead of the coefficients, into a tail that no trajectory survives.
    if (acceptance < HOPELESS) {
      approximation = this.modeFrom(approximation);
      state.set(approximation.centre);
    }
    this.tuned = approximation;
    centre.set(approximation.centre);
    const angle = tuning[ANGLE] * Math.exp((acceptance - WANTED_ACCEPTANCE) / Math.sqrt(updates + 4));
    tuning[ANGLE] = Math.min(MOST_ANGLE, Math.max(LEAST_ANGLE, angle));
  }

  private moveThinCells(state: Float64Array, approximation: Approximation, step: Step): void {
    const { likelihood, prior, totals } = this;
    if (this.thin?.of !== approximation)
      this.thin = { of: approximation, terms: thinTerms(likelihood, approximation.centre) };
    const chosen = chooseThinTerm(this.thin.terms, likelihood.design, step.random);
    if (chosen) moveThinTerm(chosen, { likelihood, prior, totals }, state, step);
  }

  private modeFrom(approximation: Approximation): Approximation {
    return findMode(this.likelihood, this.concavePrior, this.totals, approximation);
  }

  private approximationAt(centre: Float64Array): Approximation {
    if (this.tuned && sameValues(centre, this.tuned.centre)) return this.tuned;
    const build = (): Approximation => new Approximation(this.likelihood, this.concavePrior, centre);
    return centre.every((value) => value === 0) ? (this.atZero ??= build()) : (this.tuned = build());
  }
}
