import { solveLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import type { Step } from '../../model';
import { sameValues, type LogitLikelihood } from './likelihood';
import { Approximation, findMode, squaredLength } from './mode';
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
const MOST_STEPS = 12;
/** A quarter turn gives an independent draw. Going further offsets the pull of the allocation towards the last. */
const SHORTEST_TURN = 0.5 * Math.PI;
const LONGEST_TURN = 0.8 * Math.PI;
/** Now and then the steps are much shorter, to get out of places where the approximation is poor. */
const CAUTIOUS_SHARE = 0.05;
const HOPELESS = 1e-4;
const FIRST_REFIT = 16;

export function initialTuning(size: number): Float64Array {
  const tuning = new Float64Array(CENTRE + size);
  tuning[ANGLE] = FIRST_ANGLE;
  return tuning;
}

/**
 * Hamiltonian Monte Carlo on all coefficients at once, preconditioned by the curvature at a mode. Its leapfrog
 * step is three shears that make up a rotation, so on a normal posterior of any dimension it loses no energy.
 */
export class LogitSampler {
  private readonly concavePrior: LogitPrior;
  private readonly totals: Float64Array;
  private readonly position: Float64Array;
  private readonly momentum: Float64Array;
  private readonly force: Float64Array;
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
    this.position = new Float64Array(size);
    this.momentum = new Float64Array(size);
    this.force = new Float64Array(size);
    this.reach = 4 * size + design.rowOfUnit.length / 10;
  }

  start(state: Float64Array, clusterOf: Uint8Array): void {
    this.likelihood.totals(clusterOf, this.totals);
    state.set(this.modeFrom(this.approximationAt(state.fill(0))).centre);
  }

  /** Puts the state near the mode for an allocation that has nothing to do with the last, as cheaply as it can. */
  follow(state: Float64Array, clusterOf: Uint8Array, tuning: Float64Array): void {
    const { totals, force: way } = this;
    this.likelihood.totals(clusterOf, totals);
    const approximation = this.approximationAt(tuning.subarray(CENTRE));
    if (approximation.distanceTo(totals, way) > this.reach)
      return state.set(this.modeFrom(approximation).centre);
    solveUpper(approximation.root, way.length, way);
    state.set(approximation.centre.map((value, i) => value + way[i]));
  }

  update(state: Float64Array, clusterOf: Uint8Array, { random, tuning, adapting }: Step): void {
    this.likelihood.totals(clusterOf, this.totals);
    const centre = tuning.subarray(CENTRE);
    if (adapting && tuning[UPDATES] === 0) centre.set(state);
    // The choice of curvature may rest on the tuning and the allocation, but not on the state that is moved.
    let approximation = this.approximationAt(centre);
    const far = approximation.distanceTo(this.totals, this.force) > this.reach;
    const updates = adapting ? ++tuning[UPDATES] : 0;
    if (far || (updates >= FIRST_REFIT && Number.isInteger(Math.log2(updates))))
      approximation = this.modeFrom(approximation);
    this.moveThinCells(state, approximation, random);
    const acceptance = this.move(state, approximation.root, tuning[ANGLE], random);
    if (!adapting) return;

    // Early on, the allocation can run ahead of the coefficients, into a tail that no trajectory survives.
    if (acceptance < HOPELESS) state.set((approximation = this.modeFrom(approximation)).centre);
    centre.set((this.tuned = approximation).centre);
    const angle = tuning[ANGLE] * Math.exp((acceptance - WANTED_ACCEPTANCE) / Math.sqrt(updates + 4));
    tuning[ANGLE] = Math.min(MOST_ANGLE, Math.max(LEAST_ANGLE, angle));
  }

  private moveThinCells(state: Float64Array, approximation: Approximation, random: Random): void {
    const { likelihood, prior, totals } = this;
    if (this.thin?.of !== approximation)
      this.thin = { of: approximation, terms: thinTerms(likelihood, approximation.centre) };
    const chosen = chooseThinTerm(this.thin.terms, likelihood.design, random);
    if (chosen) moveThinTerm(chosen, { likelihood, prior, totals }, state, random);
  }

  /** Returns the probability with which the move was accepted. */
  private move(state: Float64Array, root: Float64Array, longestStep: number, random: Random): number {
    const { position, momentum, force } = this;
    const size = state.length;
    const turn = SHORTEST_TURN + (LONGEST_TURN - SHORTEST_TURN) * random.uniform();
    const longest = longestStep * (random.uniform() < CAUTIOUS_SHARE ? random.uniform() ** 2 : 1);
    const steps = Math.min(MOST_STEPS, Math.ceil(turn / longest));
    const angle = Math.min(longest, turn / steps);
    const [kick, drift] = [Math.tan(angle / 2), Math.sin(angle)];

    position.set(state);
    for (let i = 0; i < size; i++) momentum[i] = random.normal();
    let height = this.heightAt(position, root);
    const before = height - squaredLength(momentum) / 2;
    for (let step = 0; step < steps; step++) {
      for (let i = 0; i < size; i++) force[i] = momentum[i] += kick * force[i];
      solveUpper(root, size, force);
      for (let i = 0; i < size; i++) position[i] += drift * force[i];
      height = this.heightAt(position, root);
      for (let i = 0; i < size; i++) momentum[i] += kick * force[i];
    }
    const acceptance = Math.min(1, Math.exp(height - squaredLength(momentum) / 2 - before)) || 0;
    if (random.uniform() < acceptance) state.set(position);
    return acceptance;
  }

  /** The log posterior. Leaves its gradient, in standard deviations, in `force`. */
  private heightAt(state: Float64Array, root: Float64Array): number {
    const { force } = this;
    const height =
      this.likelihood.logDensity(state, this.totals, force) + this.prior.logDensity(state, force);
    solveLower(root, force.length, force);
    return height;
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
