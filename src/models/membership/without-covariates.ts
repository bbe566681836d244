import { FIRST_STATE, type Filter } from '../../analysis/data-options';
import { mergeAnalysis } from '../../analysis/merge';
import type { Covariates } from '../../data/panel';
import { variablesOf } from '../../data/terms';
import type { Comparison } from '../definition';

/** Filters that pass every unit whose covariates are known, so that both runs rest on the same units. */
function completeCases(covariates: Covariates): Filter[] {
  return variablesOf(covariates)
    .filter(({ name }) => name !== FIRST_STATE)
    .map(({ name, levels }) =>
      levels ? { column: name, values: levels } : { column: name, min: -Number.MAX_VALUE },
    );
}

export const withoutCovariates: Comparison = {
  id: 'without-covariates',
  title: 'Without covariates',
  help: 'Fits the same units again with cluster sizes in place of the logit, to show whether the covariates help.',

  variants({ panel: { covariates }, analysis, leavesUnitsOut }) {
    if (!covariates) return [];
    const filter = [...(analysis.prepare?.filter ?? []), ...completeCases(covariates)];
    const change = { columns: { covariates: undefined }, ...(leavesUnitsOut && { prepare: { filter } }) };
    return [{ label: 'Without covariates', analysis: mergeAnalysis(analysis, change) }];
  },
};
