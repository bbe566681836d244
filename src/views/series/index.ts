import type { ViewSet } from '../view';
import { seriesCheck } from './check';
import { coefficients } from './coefficients';
import { seriesComparisons } from './comparisons';
import { describeSeriesClusters } from './describe';
import { backTest } from './forecasts/back-test';
import { forecastListing, forecasts, ownForecast } from './forecasts/views';
import { meanPaths } from './mean-paths';
import { membershipBars, membershipByCovariate } from './membership-bars';
import { persistence } from './persistence';
import { regimes } from './regimes';
import { steadyStates } from './steady-states';
import { trajectories, typicalSeries } from './trajectories';
import { turningPoints } from './turning-points';
import { shrinkage } from './units/shrinkage';
import { ownEstimates, unitCoefficients, unitEstimateListing, unitVariances } from './units/views';

export const seriesViews: ViewSet = {
  views: [
    regimes,
    trajectories,
    coefficients,
    turningPoints,
    persistence,
    shrinkage,
    meanPaths,
    steadyStates,
    membershipBars,
    membershipByCovariate,
    typicalSeries,
    forecasts,
    unitCoefficients,
    unitVariances,
    ownForecast,
    ownEstimates,
    seriesCheck,
    backTest,
  ],
  listings: [forecastListing, unitEstimateListing],
  comparisons: seriesComparisons,
  describeClusters: describeSeriesClusters,
};
