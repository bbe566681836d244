import { InputError } from '../analysis/errors';
import { mergeAnalysis } from '../analysis/merge';
import { PANEL_KINDS, type ModelName } from '../analysis/model-names';
import { changeAt } from '../analysis/paths';
import type { Analysis } from '../analysis/schema';
import type { Dataset } from '../data/dataset';
import { foreignKeys } from '../models/complete';
import type { Family } from '../models/family';
import { membershipSettings } from '../models/membership';
import { FAMILIES, familyOf } from '../models/registry';
import type { Setting } from '../models/setting';
import { inspect } from './inspect';
import type { Session } from './session';

export type Preset = ReturnType<NonNullable<Family['presets']>>[number];

/** The Model step as plain data. */
export interface ModelOffer {
  families: Pick<Family, 'name' | 'question' | 'title'>[];
  settings: Setting[];
  presets: Preset[];
  /** How many waves may each have a count of their own. */
  waves: number;
}

/** The model whose clusters move from wave to wave. */
const BY_WAVE: ModelName = 'longitudinal';

function suitableFamilies({ panel, analysis: { columns } }: Dataset): Family[] {
  const isOverTime = [columns.time, columns.sequence, columns.spell, columns.waves].some(Boolean);
  return FAMILIES.filter(({ name }) => PANEL_KINDS[name] === panel.kind && (isOverTime || name !== BY_WAVE));
}

/** Says which models suit the open file, and what can be set in them. */
export class ModelService {
  constructor(private readonly session: Session) {}

  offer(given: Analysis): ModelOffer {
    if (!this.session.source) throw new InputError('No file is open. Drop one on the page first.');
    const { analysis, dataset } = inspect(this.session.source.table, given);
    const { panel, attributes } = dataset;
    const family = familyOf(analysis.model);
    const columns = attributes.map(({ name, kind }) => ({ name, kind }));
    return {
      families: suitableFamilies(dataset).map(({ name, question, title }) => ({ name, question, title })),
      settings: [...family.settings(panel, analysis, columns), ...membershipSettings(analysis)],
      presets: family.presets?.(panel, analysis) ?? [],
      waves: panel.kind === 'profiles' && !analysis.sameClusters ? panel.waves.length : 1,
    };
  }

  /** The user's analysis for another model, without what only the former could read. */
  switched(given: Analysis, model: ModelName): Analysis {
    const analysis = { ...given, model, columns: given.columns ?? {} };
    const hasWaveCounts = Array.isArray(given.clusters) && given.clusters.some(Array.isArray);
    const dropped = [...foreignKeys(analysis), ...(hasWaveCounts && model !== BY_WAVE ? ['clusters'] : [])];
    return dropped.reduce<Analysis>((rest, key) => mergeAnalysis(rest, changeAt(key, undefined)), {
      ...given,
      model,
    });
  }
}
