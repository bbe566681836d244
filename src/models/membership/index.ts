import { range } from 'd3-array';
import { withDefaults } from '../../analysis/form';
import { deviantSizeOptions, logitOptions, sizeOptions } from '../../analysis/membership-options';
import type { OptionSet } from '../../analysis/option';
import { withoutKey } from '../../analysis/paths';
import type { Analysis, Prior } from '../../analysis/schema';
import type { Panel } from '../../data/panel';
import type { Setup } from '../definition';
import type { Membership } from '../model';
import { Logit } from './logit/logit';
import { completeLogitPrior } from './logit/scales';
import { Sizes } from './sizes';

/** The options of membership that bear on a panel. */
export function membershipOptionsOf({ covariates }: Panel, { deviant }: Analysis): OptionSet {
  return covariates ? logitOptions : { ...sizeOptions, ...(deviant && deviantSizeOptions) };
}

/** The analysis's prior with the defaults of membership filled in. */
export function completeMembership(panel: Panel, analysis: Analysis): Prior {
  if (panel.covariates) return completeLogitPrior(panel.covariates, analysis.prior);
  const withoutLogit = Object.keys(logitOptions).reduce(withoutKey, analysis);
  return withDefaults(withoutLogit, membershipOptionsOf(panel, analysis)).prior!;
}

export function buildMembership({
  panel,
  analysis: { prior },
  labelSets: [labels],
  layout,
}: Setup): Membership {
  if (panel.covariates) return new Logit(layout, panel.covariates, panel.weights, labels, prior);
  const own = prior.waves?.[1]?.clusters ?? prior.clusters;
  const sizeOfColumn = (k: number): number =>
    k < labels.clusters ? (own?.[k + 1]?.size ?? prior.size!) : prior.deviantSize!;
  return new Sizes(layout, labels, range(labels.kinds.length).map(sizeOfColumn));
}
