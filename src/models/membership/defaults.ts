import type { Prior } from '../../analysis/schema';
import type { Covariates } from '../../data/panel';
import { completeScales } from './logit/scales';

export const DEFAULT_SIZE = 4;
export const DEFAULT_DEVIANT_SIZE = 1;
/** One standard deviation of a covariate rarely multiplies the odds by more than e⁴, about 55. */
const DEFAULT_STANDARD_VARIANCE = 4;

export function completeLogitPrior(covariates: Covariates, prior: Prior): Prior {
  const { logitStandardVariance = DEFAULT_STANDARD_VARIANCE, logitScales, ...rest } = prior;
  const common = { logitForm: 'symmetric' as const, ...rest };
  if (prior.logitVariance !== undefined) return common;
  return { ...common, logitStandardVariance, logitScales: completeScales(covariates, logitScales) };
}
