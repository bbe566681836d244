import type { ViewSet } from '../view';
import { classicalMethods } from './classical';
import { completeCasesComparison, priorComparison, waveCountsComparison } from './comparisons';
import { correlations, covariances } from './covariances';
import { describeProfiles } from './describe';
import { deviantListing, deviants } from './deviants';
import { profiles } from './means';
import { completedData, imputedValuesListing, missingValues } from './missing';
import { flow, moves } from './moves';
import { completeCases, profilesByRun } from './other-runs';
import { commonPaths, pathsOfUnit, unitPaths, waveMemberships } from './paths';
import { predictiveCheck } from './predictive';
import { components, pairs } from './scatters';
import { typicalMembers } from './typical';
import { unitProfile } from './unit';

export const profileViews: ViewSet = {
  views: [
    profiles,
    flow,
    moves,
    commonPaths,
    components,
    pairs,
    correlations,
    covariances,
    typicalMembers,
    deviants,
    missingValues,
    predictiveCheck,

    completeCases,
    profilesByRun,
    classicalMethods,
    unitProfile,
    pathsOfUnit,
  ],
  listings: [deviantListing, imputedValuesListing, completedData, waveMemberships, unitPaths],
  comparisons: [completeCasesComparison, priorComparison, waveCountsComparison],
  describeClusters: describeProfiles,
};
