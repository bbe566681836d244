import { ownSizes } from '../../analysis/profile-options';
import type { CompleteAnalysis, GuessedAnalysis, Prior } from '../../analysis/schema';
import type { Panel } from '../../data/panel';
import type { LabelSet, Membership } from '../model';
import { completeLogitPrior, DEFAULT_DEVIANT_SIZE, DEFAULT_SIZE } from './defaults';
import { Logit } from './logit/logit';
import { Sizes } from './sizes';

export { membershipMethods, membershipSettings } from './describe';
export { Logit } from './logit/logit';
export { twoStepLogit } from './two-step';

/** The analysis's prior with the defaults of membership filled in. */
export function completeMembership({ covariates }: Panel, analysis: GuessedAnalysis): Prior {
  if (covariates) return completeLogitPrior(covariates, analysis.prior ?? {});
  const deviant = analysis.deviant ? { deviantSize: DEFAULT_DEVIANT_SIZE } : {};
  const { logitVariance, logitStandardVariance, logitScales, logitForm, ...unaffected } =
    analysis.prior ?? {};
  return { size: DEFAULT_SIZE, ...deviant, ...unaffected };
}

export function buildMembership(panel: Panel, { prior }: CompleteAnalysis, labels: LabelSet): Membership {
  if (panel.covariates) return new Logit(panel.covariates, panel.weights, labels, prior);
  const { size = DEFAULT_SIZE, deviantSize = DEFAULT_DEVIANT_SIZE } = prior;
  const own = ownSizes(prior);
  return new Sizes(
    labels,
    labels.kinds.map((_, k) => (k < labels.clusters ? (own[k] ?? size) : deviantSize)),
  );
}
