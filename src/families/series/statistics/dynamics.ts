import { range } from 'd3-array';
import type { FitContext } from '../../../views/view';
import type { SeriesModel } from '../model/series-model';
import { centreOf, longestLag } from '../terms';

const STATES = 1000;
const LONGEST_HALF_LIFE = 1000;

/** Whether shocks die out: all partial autocorrelations, found by the step-down recursion, lie within ±1. */
export function isStationary(lags: number[]): boolean {
  for (let current = lags; current.length > 0;) {
    const last = current.at(-1)!;
    if (!(Math.abs(last) < 1)) return false;
    const rest = current.slice(0, -1);
    current = rest.map((value, j) => (value + last * rest[rest.length - 1 - j]) / (1 - last ** 2));
  }
  return true;
}

/** The periods until a shock first falls to half its size, as if it fell geometrically within a period. Infinite if it does not. */
export function halfLife(lags: number[]): number {
  const responses = [1];
  for (let t = 1; t <= LONGEST_HALF_LIFE; t++) {
    const before = responses[t - 1];
    const now = lags.reduce((sum, lag, j) => sum + lag * (responses[t - 1 - j] ?? 0), 0);
    if (now <= 0.5) return t - 1 + (now > 0 ? Math.log(0.5 / before) / Math.log(now / before) : 0);
    responses.push(now);
  }
  return Infinity;
}

/** What one draw says of a cluster in one regime. */
export interface Dynamics {
  /** The coefficients of lag 1, 2, … of the outcome. */
  lags: number[];
  /** The share of the distance to the steady state that a period closes: 1 less the sum of the lags. */
  speed: number;
  /** The expected outcome where every term, lags too, is at its centre. */
  level: number;
  /** With the regressors at their centres. NaN where shocks do not die out. */
  steadyState: number;
}

/** Groups × draws, where a group is a cluster in one regime. */
export function dynamicsOf({ run: { analysis }, posterior, model }: FitContext<SeriesModel>): Dynamics[][] {
  const { design, coefficients } = model;
  const { terms } = design;
  const centres = terms.map(({ name }) => centreOf(name, analysis));
  const states = posterior.states(STATES);
  return range(coefficients.groups).map((group) =>
    states.map((state) => {
      const lags = new Array<number>(longestLag(terms)).fill(0);
      let constant = 0;
      let carried = 0;
      terms.forEach(({ kind, lag }, j) => {
        const value = coefficients.onOwnScale(state, coefficients.slotOf(group, j));
        if (kind === 'outcome') {
          lags[lag - 1] = value;
          carried += value * centres[j];
        } else constant += kind === 'intercept' ? value : value * centres[j];
      });
      const speed = lags.reduce((left, lag) => left - lag, 1);
      return {
        lags,
        speed,
        level: constant + carried,
        steadyState: isStationary(lags) ? constant / speed : NaN,
      };
    }),
  );
}

/** A steady state is given where at least this share of the draws has one. */
export const SURELY_STATIONARY = 0.95;

/** The steady states of the draws that have one, or none where too many have not. */
export function steadyStatesOf(draws: Dynamics[]): number[] {
  const states = draws.map(({ steadyState }) => steadyState).filter(Number.isFinite);
  return states.length >= SURELY_STATIONARY * draws.length ? states : [];
}
