import type { ViewSet } from '../view';
import { agreement } from './compare/agreement';
import { clusterFlow } from './compare/cluster-flow';
import { criteria, marginalLikelihoods, singleCriteria } from './compare/criteria';
import { columnByCluster, columnsByCluster } from './covariates/by-cluster';
import { coefficients } from './covariates/coefficients';
import { marginalEffects } from './covariates/marginal-effects';
import { membershipCurve } from './covariates/membership-curve';
import { twoStep } from './covariates/two-step';
import { acceptanceRates } from './diagnostics/acceptance';
import { drawScatter } from './diagnostics/draw-scatter';
import { drawsListing } from './diagnostics/draws-listing';
import { histograms } from './diagnostics/histograms';
import { autocorrelation, rankPlot } from './diagnostics/mixing';
import { parameters } from './diagnostics/parameters';
import { solutions } from './diagnostics/solutions';
import { traces } from './diagnostics/traces';
import { excludedListing, membersListing } from './members/listings';
import { segmentation } from './members/segmentation';
import { uncertainUnits } from './members/uncertain-units';
import { unitProbabilities } from './members/unit-probabilities';
import { sizes } from './sizes';

/** What every model shows. */
export const sharedViews: ViewSet = {
  views: [
    sizes,
    ...[segmentation, uncertainUnits, unitProbabilities],
    ...[coefficients, marginalEffects, membershipCurve, columnByCluster, twoStep, columnsByCluster],
    ...[solutions, traces, histograms, drawScatter, autocorrelation, rankPlot, acceptanceRates, parameters],
    ...[criteria, singleCriteria, clusterFlow, marginalLikelihoods, agreement],
  ],
  listings: [membersListing, excludedListing, drawsListing],
};
