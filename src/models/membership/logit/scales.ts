import { withDefaults } from '../../../analysis/form';
import { logitOptions } from '../../../analysis/membership-options';
import type { Prior } from '../../../analysis/schema';
import type { Covariates } from '../../../data/panel';
import { termSpreads } from '../../../data/terms';

type TermScale = NonNullable<Prior['logitScales']>[number];

/** Each term is centred. An indicator keeps its step of 1; any other term is measured in standard deviations. */
function completeScales(covariates: Covariates, given: TermScale[] = []): TermScale[] {
  const spreads = termSpreads(covariates);
  return covariates.terms.map(({ name }, term) => {
    const { mean, sd, indicator } = spreads[term];
    const scale = Number((indicator ? 1 : sd || Math.abs(mean) || 1).toPrecision(3));
    const digits = 3 + Math.ceil(Math.log10(Math.max(1, Math.abs(mean) / scale)));
    const center = Number(mean.toPrecision(Math.min(17, digits)));
    return given.find((other) => other.term === name) ?? { term: name, center, scale };
  });
}

export function completeLogitPrior(covariates: Covariates, given: Prior = {}): Prior {
  const { prior } = withDefaults({ prior: given }, logitOptions);
  if (prior.logitVariance !== undefined) return prior;
  return { ...prior, logitScales: completeScales(covariates, prior.logitScales) };
}
