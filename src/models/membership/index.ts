import type { CompleteAnalysis, GuessedAnalysis, Prior } from '../../analysis/schema';
import type { Panel } from '../../data/panel';
import type { LabelSet, Membership } from '../model';
import type { Setting } from '../setting';
import { Sizes } from './sizes';

const DEFAULT_SIZE = 4;
const DEFAULT_DEVIANT_SIZE = 1;

/** The analysis's prior with the defaults of membership filled in. */
export function completeMembership(_panel: Panel, analysis: GuessedAnalysis): Prior {
  const deviant = analysis.deviant ? { deviantSize: DEFAULT_DEVIANT_SIZE } : {};
  return { size: DEFAULT_SIZE, ...deviant, ...analysis.prior };
}

export function buildMembership(_panel: Panel, { prior }: CompleteAnalysis, labels: LabelSet): Membership {
  return new Sizes(labels, prior.size ?? DEFAULT_SIZE, prior.deviantSize ?? DEFAULT_DEVIANT_SIZE);
}

export function membershipSettings(_analysis: CompleteAnalysis): Setting[] {
  return [
    {
      kind: 'number',
      path: 'prior.size',
      section: 'prior',
      label: 'Cluster size',
      help: 'As if each cluster had this many members before the data. Small values let clusters empty.',
      min: 0,
    },
  ];
}

/** Sentences for a methods section. */
export function membershipMethods({ prior }: CompleteAnalysis): string {
  return `The cluster sizes had a symmetric Dirichlet prior with parameter ${prior.size}.`;
}
