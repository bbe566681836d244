import { InputError } from '../analysis/errors';
import { mergeAnalysis } from '../analysis/merge';
import { PANEL_KINDS, type ModelName } from '../analysis/model-names';
import { parseAnalysis } from '../analysis/parse';
import { changeAt, valueAt } from '../analysis/paths';
import type { Analysis, GuessedAnalysis } from '../analysis/schema';
import type { AttributeSource, Dataset } from '../data/dataset';
import type { Panel } from '../data/panel';
import { completeAnalysis, foreignKeys } from '../models/complete';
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

/** Beside a numeric series, a text column of two values is read as 0 and 1. */
function kindOf(source: AttributeSource, panel: Panel): AttributeSource['kind'] {
  if (panel.kind !== 'series' || source.kind === 'number') return source.kind;
  const attribute = source.read();
  return attribute.kind === 'category' && attribute.levels.length === 2 ? 'number' : 'category';
}

function without<Given extends Analysis>(analysis: Given, path: string): Given {
  return mergeAnalysis(analysis, changeAt(path, undefined)) as Given;
}

/** Says which models suit the open file, and what can be set in them. */
export class ModelService {
  constructor(private readonly session: Session) {}

  offer(given: Analysis): ModelOffer {
    if (!this.session.source) throw new InputError('No file is open. Drop one on the page first.');
    const { analysis, dataset } = inspect(this.session.source.table, given);
    const { panel, attributes } = dataset;
    const family = familyOf(analysis.model);
    const columns = attributes.map((source) => ({ name: source.name, kind: kindOf(source, panel) }));
    return {
      families: suitableFamilies(dataset).map(({ name, question, title }) => ({ name, question, title })),
      settings: [...family.settings(panel, analysis, columns), ...membershipSettings(analysis)],
      presets: family.presets?.(panel, analysis) ?? [],
      waves: panel.kind === 'profiles' && !analysis.sameClusters ? panel.waves.length : 1,
    };
  }

  /** A run's analysis less all that only repeats a default, so that defaults follow the data again as it is edited. */
  ownAnalysis(runId: string): Analysis {
    const { analysis, dataset } = this.session.runOf(runId);
    const start = without(analysis, 'sampler.longer');
    if (!dataset) return start;
    const completed = (given: GuessedAnalysis): string | null => {
      try {
        return JSON.stringify(parseAnalysis(completeAnalysis(dataset.panel, given)));
      } catch (error) {
        if (error instanceof InputError) return null;
        throw error;
      }
    };
    const whole = completed(start);
    const groups = (['prior', 'sampler'] as const).flatMap((group) => [
      group,
      ...Object.keys(start[group]).map((key) => `${group}.${key}`),
    ]);
    return [...groups, ...familyOf(analysis.model).keys].reduce<GuessedAnalysis>((rest, path) => {
      const shorter = valueAt(rest, path) === undefined ? rest : without(rest, path);
      return shorter !== rest && completed(shorter) === whole ? shorter : rest;
    }, start);
  }

  /** The user's analysis for another model, without what only the former could read. */
  switched(given: Analysis, model: ModelName): Analysis {
    const analysis = { ...given, model, columns: given.columns ?? {} };
    const hasWaveCounts = Array.isArray(given.clusters) && given.clusters.some(Array.isArray);
    const dropped = [...foreignKeys(analysis), ...(hasWaveCounts && model !== BY_WAVE ? ['clusters'] : [])];
    return dropped.reduce<Analysis>(without, {
      ...given,
      model,
    });
  }
}
