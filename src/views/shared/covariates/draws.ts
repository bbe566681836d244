import { Logit } from '../../../models/membership';
import type { ViewContext } from '../../view';

/** The posterior of a logit. */
export interface LogitDraws {
  /** The intercept first. */
  terms: string[];
  columns: number;
  /** Columns × terms for each draw. */
  coefficients: Float64Array[];
}

export const hasLogit = ({ posterior }: ViewContext): boolean =>
  posterior.mixture.membership instanceof Logit && posterior.mixture.columns > 1;

export function drawsOfLogit(logit: Logit, states: Float64Array[]): LogitDraws {
  return {
    terms: logit.terms,
    columns: logit.columns,
    coefficients: states.map((state) => logit.coefficients(state)),
  };
}

/** At most `most` draws of the fit's own logit. */
export function fittedLogit({ posterior }: ViewContext, most: number): LogitDraws {
  const { mixture } = posterior;
  const states = posterior.states(most).map((state) => mixture.membershipState(state));
  return drawsOfLogit(mixture.membership as Logit, states);
}
