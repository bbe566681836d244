import { stratumColumn } from '../../analysis/categorical-options';
import { InputError } from '../../analysis/errors';
import { PANEL_KINDS, type ModelName, type PanelKind } from '../../analysis/model-names';
import type { Analysis, Columns } from '../../analysis/schema';
import { regressorColumns } from '../../analysis/series-options';
import { quoteAll } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { outcomeColumns } from '../layouts/layout';
import { hasOneRowEach, holdsStates } from './columns';
import { stateName, WHOLE } from './names';

export const wantedKind = ({ analysis: { model } }: Reader): PanelKind | undefined =>
  model && PANEL_KINDS[model];

/** The chosen model reads each unit as one profile, whatever its periods. */
export const wantsOneProfile = ({ analysis }: Reader): boolean => analysis.model === 'gaussian';

/** The chosen model needs several waves of measures. */
export const wantsWaves = ({ analysis }: Reader): boolean => analysis.model === 'longitudinal';

/** The columns that the model's own options name, which are therefore not free for a role. */
export function modelColumns(analysis: Analysis): string[] {
  const stratum = stratumColumn(analysis);
  return [...regressorColumns(analysis), ...(stratum === undefined ? [] : [stratum])];
}

export function guessModel(reader: Reader, columns: Columns): ModelName {
  const { prepare, terms } = reader.analysis;
  const outcome = outcomeColumns({ columns }).map((name) => reader.column(name));
  if (columns.waves) return 'longitudinal';
  if (columns.sequence?.length === 1 || prepare?.bins) return 'markov';
  if (!columns.sequence) {
    const isOverTime = columns.time !== undefined || columns.spell;
    if (!isOverTime && (outcome.length > 1 || hasOneRowEach(reader, columns))) return 'gaussian';
    if (outcome.length > 1) return 'longitudinal';
  }
  if (terms || prepare?.transform?.length) return 'regression';
  const isNamedState = stateName(outcome[0].name) === WHOLE && reader.facts(outcome[0]).whole;
  return isNamedState || holdsStates(reader, outcome) ? 'markov' : 'regression';
}

export function checkModel(reader: Reader, model: ModelName, columns: Columns): void {
  const { waves, sequence, outcome = [], spell, time } = columns;
  const refuse = (fault: string): never => {
    throw new InputError(`The ${model} model ${fault}`, [
      { label: 'Choose the model from the data', change: { model: undefined } },
    ]);
  };
  const isOverTime = time !== undefined || spell || sequence || waves;
  if (PANEL_KINDS[model] === 'profiles') {
    if (sequence?.length === 1) refuse('needs numbers, not strings of states. Choose markov or dirichlet.');
    if (model === 'longitudinal' && !isOverTime)
      refuse('needs several waves. Give columns.waves, or an id and a time column.');
    return;
  }
  if (waves)
    refuse(
      'follows one variable over time, not waves of several. Give columns.sequence, or choose longitudinal.',
    );
  if (!isOverTime && hasOneRowEach(reader, columns))
    refuse(
      'needs series over time, but the file seems to have one row a unit and no periods. Name the id and time columns, or choose gaussian.',
    );
  if (outcome.length > 1)
    refuse(`follows one outcome, but ${quoteAll(outcome)} are given. Keep one, or choose longitudinal.`);
}
