import { InputError } from '../analysis/errors';
import { completeSampler } from '../analysis/sampler-options';
import { clusterCounts, type CompleteAnalysis, type GuessedAnalysis } from '../analysis/schema';
import type { Panel } from '../data/panel';
import { listed } from '../text/wording';
import type { Family } from './family';
import { completeMembership } from './membership';
import { FAMILIES, familyOf } from './registry';

const DEFAULT_CLUSTERS = 3;

/** The keys of an analysis, such as `prior.stay`, that only other models read. */
export function foreignKeys(analysis: GuessedAnalysis): string[] {
  const given = [...Object.keys(analysis), ...Object.keys(analysis.prior ?? {}).map((key) => `prior.${key}`)];
  const own = familyOf(analysis.model).keys;
  return given.filter((key) => !own.includes(key) && FAMILIES.some((family) => family.keys.includes(key)));
}

function checkKeys(family: Family, panel: Panel, analysis: GuessedAnalysis): void {
  const modelsWith = (has: (other: Family) => boolean): string =>
    listed(FAMILIES.filter(has).map(({ name }) => name));
  const [key] = foreignKeys(analysis);
  if (key !== undefined)
    throw new InputError(
      `"${key}" belongs to ${modelsWith((other) => other.keys.includes(key))}, not to the model ${family.name}. Remove it, or choose another model.`,
    );
  if (panel.weights && !family.takesWeights)
    throw new InputError(
      `Survey weights work with ${modelsWith((other) => other.takesWeights)}, not with the model ${family.name}. Remove the weight column.`,
      [{ label: 'Fit without weights', change: { columns: { weight: undefined } } }],
    );
}

function checkClusters(panel: Panel, analysis: CompleteAnalysis): void {
  const counts = clusterCounts(analysis);
  const most = Math.max(...counts.flat());
  if (most > panel.units)
    throw new InputError(
      `${most} clusters are more than the ${panel.units} ${panel.units === 1 ? 'unit' : 'units'} in the data. Ask for ${panel.units} at most.`,
    );
  const waves = panel.kind === 'profiles' ? panel.waves.length : 1;
  const byWave = counts.find((count) => Array.isArray(count) && (waves === 1 || count.length !== waves));
  if (byWave)
    throw new InputError(
      waves === 1
        ? `"clusters" holds the list [${byWave}], one count a wave, but this model has one set of clusters. Give plain numbers.`
        : `"clusters" holds the list [${byWave}], but the data has ${waves} waves. Give one count for each wave.`,
    );
}

/** Fills in every default, and refuses what cannot be fitted. */
export function completeAnalysis(panel: Panel, guessed: GuessedAnalysis): CompleteAnalysis {
  const family = familyOf(guessed.model);
  checkKeys(family, panel, guessed);
  const clusters = guessed.clusters ?? Math.min(DEFAULT_CLUSTERS, panel.units);
  const withModel = family.complete(panel, { ...guessed, clusters });
  const analysis = {
    ...withModel,
    clusters: guessed.clusters ?? family.defaultClusters?.(panel, withModel) ?? clusters,
    prior: completeMembership(panel, withModel),
    sampler: completeSampler(guessed.sampler),
  };
  checkClusters(panel, analysis);
  return analysis;
}
