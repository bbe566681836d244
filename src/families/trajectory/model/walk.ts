import type { Field } from '../../../models/field';
import type { Block, Step } from '../../../models/model';
import { tallyOf } from '../../../samplers/acceptance';
import { accepts } from '../../../samplers/metropolis';

// Variances and other parameters of spread are moved one direction at a time, by a random walk.

/** The best share of steps to accept in one dimension. */
const TARGET = 0.44;
const ADAPTATION = 0.1;
/** Now and then a step is much longer, for a chain that is still far off. */
const LONG_STEP = { share: 0.08, factor: 6 };
/** The log of a step, times the root of the number of values behind it. */
const FIRST_STEP = 1.2;
const CLIMB = { firstStep: 1, halvings: 4, mostSteps: 12 };

/** A few parameters, once for all clusters or once for each. */
export interface Walkable extends Block {
  /** Its first axis is the clusters, or `COMMON`. */
  readonly field: Field;
  readonly directions: number;
  /** Writes values that are typical of the prior. */
  reset(state: Float64Array): void;
  /** Moves in a direction, so that the opposite step undoes it. Returns the log Jacobian. */
  shift(state: Float64Array, owner: number, direction: number, step: number): number;
}

/** The log likelihood of one cluster's members or, without one, of all; and how many values bear on it. */
export interface Evidence {
  logLikelihood(state: Float64Array, cluster?: number): number;
  size(cluster?: number): number;
}

export const ownersOf = ({ field }: Pick<Walkable, 'field'>): number => field.spec.axes[0].size;

export const firstSteps = ({ directions }: Pick<Walkable, 'directions'>): number[] =>
  new Array<number>(directions).fill(FIRST_STEP);

/** Takes a step whose length is tuned in `tuning[slot]`. `attempt` returns whether it was accepted. */
export function tunedStep(
  { random, tuning, adapting }: Step,
  slot: number,
  size: number,
  attempt: (step: number) => boolean,
): void {
  const factor = random.uniform() < LONG_STEP.share ? LONG_STEP.factor : 1;
  const isAccepted = attempt((factor * Math.exp(tuning[slot]) * random.normal()) / Math.sqrt(size + 10));
  if (adapting) tuning[slot] += ADAPTATION * (Number(isAccepted) - TARGET);
}

/** For each owner, calls `explore` with a way to try steps, which keeps those whose gain `keeps` allows. */
function forEachOwner(
  state: Float64Array,
  block: Walkable,
  evidence: Evidence,
  keeps: (gain: number) => boolean,
  explore: (attempt: (direction: number, step: number) => boolean, size: number) => void,
): void {
  const owners = ownersOf(block);
  for (let owner = 0; owner < owners; owner++) {
    const cluster = owners > 1 ? owner : undefined;
    const own = block.field.of(state, owner);
    const before = own.slice();
    let current = evidence.logLikelihood(state, cluster) + block.logPrior(state);
    explore((direction, step) => {
      const logJacobian = block.shift(state, owner, direction, step);
      const proposed = evidence.logLikelihood(state, cluster) + block.logPrior(state);
      if (!keeps(proposed + logJacobian - current)) {
        own.set(before);
        return false;
      }
      before.set(own);
      current = proposed;
      return true;
    }, evidence.size(cluster));
  }
}

export function walk(
  name: string,
  state: Float64Array,
  block: Walkable,
  evidence: Evidence,
  step: Step,
  rounds = 1,
): void {
  const tally = tallyOf(step, name);
  const keeps = (gain: number): boolean => accepts(gain, step.random, tally);
  forEachOwner(state, block, evidence, keeps, (attempt, size) => {
    for (let turn = 0; turn < rounds * block.directions; turn++) {
      const direction = turn % block.directions;
      tunedStep(step, direction, size, (length) => attempt(direction, length));
    }
  });
}

/** Goes roughly to the mode, for a start. */
export function climb(state: Float64Array, block: Walkable, evidence: Evidence): void {
  const keeps = (gain: number): boolean => gain > 0;
  forEachOwner(state, block, evidence, keeps, (attempt) => {
    for (let halving = 0; halving < CLIMB.halvings; halving++)
      for (let direction = 0; direction < block.directions; direction++)
        for (const sign of [-1, 1]) {
          const step = (sign * CLIMB.firstStep) / 2 ** halving;
          let taken = 0;
          while (taken < CLIMB.mostSteps && attempt(direction, step)) taken++;
          if (taken > 0) break;
        }
  });
}
