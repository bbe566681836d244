import type { Logit } from '../../../models/membership/logit/logit';
import type { ViewContext } from '../../view';

/** The posterior of a logit. */
export interface LogitDraws {
  /** The intercept first. */
  terms: string[];
  columns: number;
  /** Columns × terms for each draw. */
  coefficients: Float64Array[];
}

export const hasLogit = ({ panel, posterior }: ViewContext): boolean =>
  panel.covariates !== null && posterior.mixture.columns > 1;

export function drawsOfLogit(logit: Logit, states: Float64Array[]): LogitDraws {
  return {
    terms: logit.terms,
    columns: logit.columns,
    coefficients: states.map((state) => logit.coefficients(state)),
  };
}

/** At most `most` draws of the fit's own logit. */
export function fittedLogit({ posterior }: ViewContext, most: number): LogitDraws {
  return drawsOfLogit(posterior.mixture.membership as Logit, posterior.states(most));
}
