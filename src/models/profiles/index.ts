import { profilePrior } from '../../analysis/profile-options';
import type { GuessedAnalysis } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import type { Family } from '../family';
import { completeProfiles } from './defaults';
import { GaussianModel } from './gaussian';
import { guessCounts } from './guess-counts';
import { LongitudinalModel } from './longitudinal';
import { profileMethods } from './methods';
import { profilePresets, profileSettings } from './settings';
import { gapCounts } from './stage';

const PRIOR_KEYS = Object.keys(profilePrior).filter((key) => key !== 'waves');
const KEYS = ['deviant', 'covariance', 'completeCases', ...PRIOR_KEYS.map((key) => `prior.${key}`)];

function incompleteCases(panel: ProfilePanel, { completeCases }: GuessedAnalysis): Map<number, string> {
  const reasons = new Map<number, string>();
  if (completeCases)
    gapCounts(panel).forEach((count, unit) => {
      if (count > 0) reasons.set(unit, 'It has a missing value, and only complete cases were asked for.');
    });
  return reasons;
}

const common = {
  takesWeights: false,
  unusable: incompleteCases,
  complete: completeProfiles,
  defaultClusters: guessCounts,
  settings: profileSettings,
  presets: profilePresets,
  methods: profileMethods,
};

export const profileFamilies: Family<ProfilePanel>[] = [
  {
    ...common,
    name: 'gaussian',
    question: 'Which kinds of profile are there?',
    title: 'Gaussian mixture',
    keys: KEYS,
    build: (panel, analysis, clusters) => new GaussianModel(panel, analysis, clusters as number),
  },
  {
    ...common,
    name: 'longitudinal',
    question: 'Which profiles are there at each wave, and who moves between them?',
    title: 'Longitudinal Gaussian mixture',
    keys: [...KEYS, 'sameClusters', 'prior.waves', 'prior.move', 'prior.stay'],

    build: (panel, analysis, clusters) => new LongitudinalModel(panel, analysis, clusters),
  },
];
