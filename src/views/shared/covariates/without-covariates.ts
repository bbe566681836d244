import { FIRST_STATE, type Filter } from '../../../analysis/data-options';
import { mergeAnalysis } from '../../../analysis/merge';
import type { Run } from '../../../inference/run';
import type { Comparison } from '../../view';
import { variablesOf } from './population';

/** Filters that pass every unit whose covariates are known, so that both runs rest on the same units. */
function completeCases({ shape }: Run): Filter[] {
  return variablesOf(shape.covariates!)
    .filter(({ name }) => name !== FIRST_STATE)
    .map(({ name, levels }) =>
      levels ? { column: name, values: levels } : { column: name, min: -Number.MAX_VALUE },
    );
}

export const withoutCovariates: Comparison = {
  id: 'without-covariates',
  title: 'Without covariates',
  help: 'Fits the same units again with cluster sizes in place of the logit, to show whether the covariates help.',

  analyses(run) {
    if (!run.shape.covariates) return [];
    const filter = [...(run.analysis.prepare?.filter ?? []), ...completeCases(run)];
    const sameUnits = run.data.excluded.length > 0 ? { prepare: { filter } } : {};
    return [
      {
        label: 'Without covariates',
        analysis: mergeAnalysis(run.analysis, { columns: { covariates: undefined }, ...sameUnits }),
      },
    ];
  },
};
