import { mergeAnalysis } from '../../../analysis/merge';
import type { GuessedAnalysis } from '../../../analysis/schema';
import type { ProfilePanel } from '../../../data/panel';
import type { ModelDefinition } from '../../../models/definition';
import { GAUSSIAN, LONGITUDINAL } from '../options';
import { gapCounts } from '../stage';
import { chooseForProfiles } from './choose';
import { completeCasesOnly, scalePrior, waveCounts } from './comparisons';
import { completeProfiles, thesisPrior } from './defaults';
import { GaussianModel } from './gaussian';
import { guessCounts } from './guess-counts';
import { LongitudinalModel } from './longitudinal';
import { profileMethods } from './methods';
import { labelSetsOf } from './prior';
import { priorSettings, profileEditors, profilePresets } from './settings';

function incompleteCases(panel: ProfilePanel, { completeCases }: GuessedAnalysis): Map<number, string> {
  const reasons = new Map<number, string>();
  if (completeCases)
    gapCounts(panel).forEach((count, unit) => {
      if (count > 0) reasons.set(unit, 'It has a missing value, and only complete cases were asked for.');
    });
  return reasons;
}

export const gaussian: ModelDefinition<ProfilePanel> = {
  declaration: GAUSSIAN,
  unusable: incompleteCases,
  choose: chooseForProfiles,
  complete: completeProfiles,
  defaultClusters: guessCounts,
  labelSets: labelSetsOf,
  build: (setup) => new GaussianModel(setup),
  editors: profileEditors,
  furtherSettings: priorSettings,
  presets: profilePresets,
  scalePrior,
  otherPriors: ({ panel, analysis }) => [
    { label: 'Prior of Franzén (2008)', analysis: mergeAnalysis(analysis, thesisPrior(panel, analysis)) },
  ],
  comparisons: [completeCasesOnly],
  methods: profileMethods,
};

export const longitudinal: ModelDefinition<ProfilePanel> = {
  ...gaussian,
  declaration: LONGITUDINAL,
  build: (setup) => new LongitudinalModel(setup),
  comparisons: [completeCasesOnly, waveCounts],
};
