import type { ViewSet } from '../view';
import { agreement } from './compare/agreement';
import { clusterFlow } from './compare/cluster-flow';
import { criteria, marginalLikelihoods, singleCriteria } from './compare/criteria';
import { drawScatter } from './diagnostics/draw-scatter';
import { histograms } from './diagnostics/histograms';
import { autocorrelation, rankPlot } from './diagnostics/mixing';
import { parameters } from './diagnostics/parameters';
import { solutions } from './diagnostics/solutions';
import { traces } from './diagnostics/traces';
import { segmentation } from './members/segmentation';
import { uncertainUnits } from './members/uncertain-units';
import { unitProbabilities } from './members/unit-probabilities';
import { sizes } from './sizes';

/** What every model shows. */
export const sharedViews: ViewSet = {
  views: [
    sizes,
    ...[segmentation, uncertainUnits, unitProbabilities],
    ...[solutions, traces, histograms, drawScatter, autocorrelation, rankPlot, parameters],
    ...[criteria, singleCriteria, clusterFlow, marginalLikelihoods, agreement],
  ],
};
