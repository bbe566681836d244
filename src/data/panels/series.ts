import { regressorColumns } from '../../analysis/series-options';
import { variableIn } from '../layouts/frame';
import type { SeriesPanel } from '../panel';
import { readNumbers, readOutcome } from '../steps/amounts';
import type { Preparing } from '../steps/preparing';
import { leaveOutShort, trimSeries } from '../steps/timeline';
import { readCovariates, readWeights } from '../steps/unit-columns';

export function seriesPanel(preparing: Preparing): SeriesPanel {
  const { reader, frame, analysis } = preparing;
  const [outcome] = frame.outcomes;
  const values = readOutcome(preparing, outcome);
  const regressors = regressorColumns(analysis).map((name) => ({
    name,
    values: readNumbers(preparing, variableIn(reader.column(name), frame.rowOfSlot)),
  }));
  const isObserved = (slot: number): boolean => !Number.isNaN(values[slot]);
  // Regressors are kept before the first outcome, for their lags, and after the last, for forecasts.
  const holdsAny = (slot: number): boolean =>
    isObserved(slot) || regressors.some((regressor) => !Number.isNaN(regressor.values[slot]));
  leaveOutShort(preparing, isObserved, false);
  const weights = readWeights(preparing);
  const covariates = readCovariates(preparing);
  const { trim, ...timeline } = trimSeries(
    preparing,
    analysis.prepare?.align === 'start' ? isObserved : holdsAny,
    holdsAny,
  );
  return {
    kind: 'series',
    units: frame.ids.length,
    covariates,
    weights,
    ...timeline,
    outcome: outcome.name,
    values: trim(values),
    regressors: regressors.map((regressor) => ({ ...regressor, values: trim(regressor.values) })),
  };
}
