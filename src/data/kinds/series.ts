import { modelColumns } from '../../analysis/model-keys';
import { z } from '../../analysis/zod';
import { counted, quote } from '../../text/wording';
import { placeLevels, readCategories } from '../cells/categories';
import { gatherSlots, variableIn } from '../layouts/frame';
import type { SeriesPanel } from '../panel';
import { readNumbers, readOutcome } from '../steps/amounts';
import type { Preparing } from '../steps/preparing';
import { leaveOutShort, trimSeries } from '../steps/timeline';
import { readCovariates, readWeights } from '../steps/unit-columns';
import type { Column } from '../table';
import type { Kind } from './kind';
import { countNumbers } from './numbers';
import { alignSeries, describeLengths, selectSeries } from './timeline';

/** A column of two words, such as no and yes, is 0 and 1. */
export function readRegressor(preparing: Preparing, column: Column): Float64Array {
  const { reader, frame, fitted, coding } = preparing;
  const variable = variableIn(column, frame.rowOfSlot);
  const read = reader.facts(column).kind === 'text' ? readCategories(reader, [column], 2) : null;
  const levels = fitted?.indicators?.find((known) => known.variable === column.name)?.levels ?? read?.levels;
  if (!read || levels?.length !== 2) return readNumbers(preparing, variable);
  const place = placeLevels(column.name, read.levels, levels);
  (coding.indicators ??= []).push({ variable: column.name, levels });
  reader.note(
    `The regressor ${quote(column.name)} is 0 for ${quote(levels[0])} and 1 for ${quote(levels[1])}.`,
  );
  const byEntry = Float64Array.from(read.levelOfEntry[0], (level) => place[level] ?? NaN);
  return gatherSlots(variable, [byEntry], new Float64Array(frame.rowOfSlot.length), NaN);
}

function seriesPanel(preparing: Preparing): SeriesPanel {
  const { reader, frame, analysis } = preparing;
  const [outcome] = frame.outcomes;
  const values = readOutcome(preparing, outcome);
  const regressors = modelColumns(analysis).map((name) => ({
    name,
    values: readRegressor(preparing, reader.column(name)),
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

export const seriesKind: Kind<SeriesPanel> = {
  build: (preparing) => ({ panel: seriesPanel(preparing) }),
  select(panel, units) {
    const { pick, ...timeline } = selectSeries(panel, units);
    const regressors = panel.regressors.map(({ name, values }) => ({ name, values: pick(values) }));
    return { ...timeline, values: pick(panel.values), regressors };
  },
  summarise: ({ outcome, values }) => countNumbers([{ variables: [outcome], values }]),
  describe: (panel, noun) => `${describeLengths(panel, noun)} of ${panel.outcome}`,
  outcomeInWords: ({ outcome, periods }) =>
    `series of ${outcome}, in up to ${counted(periods.length, 'period')}`,
  outcomes: ({ offsets, values }) => [offsets, values],
  align: alignSeries,
  alsoReadAs: () => ['curves'],
  hasRegressors: true,
  storedShape: { outcome: z.string(), periods: z.array(z.string()) },
};
