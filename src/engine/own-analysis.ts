import { declarationOf } from '../analysis/catalogue';
import { InputError } from '../analysis/errors';
import { isRecord, mergeAnalysis } from '../analysis/merge';
import { parseAnalysis } from '../analysis/parse';
import { entriesOf, valueAt, withoutKey } from '../analysis/paths';
import type { Analysis, GuessedAnalysis } from '../analysis/schema';
import type { Run } from '../inference/run';
import { completeAnalysis } from '../models/complete';
import { definitionOf } from '../models/registry';

/** A run's analysis less its defaults and what `auto` chose, so that those follow the data again as it is edited. */
export function ownAnalysis({ analysis, choices = [], dataset }: Run): Analysis {
  const start = withoutKey(analysis, 'sampler.longer');
  if (!dataset) return start;
  const { choose } = definitionOf(analysis.model);
  const completed = (given: GuessedAnalysis): string | null => {
    try {
      const decisions = (given.auto && choose?.(dataset.panel, given)) || [];
      const chosen = decisions.map(({ change }) => change).reduce(mergeAnalysis, given) as GuessedAnalysis;
      return JSON.stringify(parseAnalysis(completeAnalysis(dataset.panel, chosen)));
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
  const paths = [...groups, ...Object.keys(declarationOf(analysis.model).options)];
  const withoutDefaults = paths.reduce<GuessedAnalysis>((rest, path) => {
    const shorter = valueAt(rest, path) === undefined ? rest : withoutKey(rest, path);
    return shorter !== rest && completed(shorter) === whole ? shorter : rest;
  }, start);
  // A group of keys may hold some of the user's beside the chosen ones.
  const own = choices
    .flatMap(({ keys }) => keys)
    .filter((key) => !isRecord(valueAt(withoutDefaults, key)))
    .reduce<Analysis>(withoutKey, withoutDefaults);
  const emptied = (['prior', 'sampler'] as const).filter((group) => entriesOf(own[group] ?? {}).length === 0);
  return emptied.reduce(withoutKey, own);
}
