import type { GuessedAnalysis } from '../../../analysis/schema';
import type { ProfilePanel } from '../../../data/panel';
import type { Decision } from '../../../models/definition';
import { counted } from '../../../text/wording';
import { LONGITUDINAL } from '../options';
import { stagesOf } from '../stage';

// What `auto` chooses for profiles.

/** From here on, clusters of their own at every wave are too many to read. */
const MANY_WAVES = 4;
/** A covariance matrix for each cluster needs about this many units a variable, and one in all a fifth of that. */
const UNITS_OF_A_VARIABLE = { own: 10, shared: 2 };

function chooseSameClusters({ waves }: ProfilePanel, analysis: GuessedAnalysis): Decision[] {
  const { model, sameClusters, clusters, prior } = analysis;
  const isByWave = (Array.isArray(clusters) && clusters.some(Array.isArray)) || prior?.waves !== undefined;
  const areAlike = waves.every(({ measures }) => String(measures) === String(waves[0].measures));
  if (model !== LONGITUDINAL.name || sameClusters !== undefined || isByWave) return [];
  if (waves.length < MANY_WAVES || !areAlike) return [];
  return [
    {
      change: { sameClusters: true },
      choice: 'One set of clusters for all waves',
      reason: `The same measures are taken at ${waves.length} waves, so a cluster can mean one thing throughout.`,
      instead: { label: 'Give each wave its own', change: { sameClusters: false } },
    },
  ];
}

function chooseCovariance(panel: ProfilePanel, analysis: GuessedAnalysis): Decision[] {
  const stages = stagesOf(panel, analysis);
  const variables = Math.max(...stages.map((stage) => stage.variables.length));
  const rows = stages[0].values.length / stages[0].variables.length;
  if (analysis.covariance !== undefined || variables < 2 || rows >= UNITS_OF_A_VARIABLE.own * variables)
    return [];
  const isDiagonal = rows < UNITS_OF_A_VARIABLE.shared * variables;
  return [
    {
      change: { covariance: isDiagonal ? 'shared-diagonal' : 'shared' },
      choice: isDiagonal ? 'Shared variances, and no correlations' : 'One covariance matrix for all clusters',
      reason: `${counted(panel.units, 'unit')} are too few to estimate one for each cluster, with ${variables} variables.`,
      instead: { label: 'Give each cluster its own', change: { covariance: 'full' } },
    },
  ];
}

export function chooseForProfiles(panel: ProfilePanel, analysis: GuessedAnalysis): Decision[] {
  const waves = chooseSameClusters(panel, analysis);
  return [...waves, ...chooseCovariance(panel, { ...analysis, ...waves[0]?.change })];
}
