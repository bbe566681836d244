import { stratumColumn } from '../../analysis/categorical-options';
import { ROW_NUMBER } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import { PANEL_KINDS, type ModelName } from '../../analysis/model-names';
import type { Analysis, Columns, GuessedAnalysis } from '../../analysis/schema';
import { regressorColumns } from '../../analysis/series-options';
import { quote, quoteAll } from '../../text/wording';
import { Reader } from '../cells/reader';
import { outcomeColumns, type Layout } from '../layouts/layout';
import type { Column, Table } from '../table';
import { namesOf } from './attempt';
import { holdsStates, isUnique } from './columns';
import { ATTEMPTS, guessLayout } from './layout';
import { stateName, WHOLE } from './names';

function withoutBlanks(columns: Columns): Columns {
  return Object.fromEntries(
    Object.entries(columns).filter(
      ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0),
    ),
  );
}

/** The given roles, with each column spelt as the file spells it and in one role at most. */
function checkRoles(reader: Reader, given: Columns): Columns {
  const taken = new Set<string>();
  const claim = (typed: string): string => {
    const { name } = reader.column(typed);
    if (taken.has(name))
      throw new InputError(
        `The column ${quote(name)} is given twice, or in two roles. Give each column one role.`,
      );
    taken.add(name);
    return name;
  };
  const { id, time, subperiod, outcome, sequence, spell, waves, weight } = given;
  const layouts = (['time', 'sequence', 'spell', 'waves'] as const).filter((key) => given[key] !== undefined);
  const clashing = outcome && (sequence || waves) ? ['outcome', ...layouts] : layouts;
  if (clashing.length > 1)
    throw new InputError(
      `${clashing.map((key) => `columns.${key}`).join(' and ')} belong to different layouts. Keep one of them.`,
    );
  return withoutBlanks({
    ...given,
    id: id === undefined || id === ROW_NUMBER ? id : claim(id),
    time: time === undefined ? time : claim(time),
    subperiod: subperiod === undefined ? subperiod : claim(subperiod),
    outcome: outcome?.map(claim),
    sequence: sequence?.map(claim),
    spell: spell && { ...spell, from: claim(spell.from), to: claim(spell.to) },
    waves: waves?.filter((wave) => wave.length > 0).map((wave) => wave.map(claim)),
    weight: weight === undefined ? weight : claim(weight),
  });
}

function freeColumns({ table, analysis }: Reader, given: Columns): Column[] {
  const { spell, ...named } = given;
  const taken = new Set(
    [Object.values(named), spell?.from, spell?.to, regressorColumns(analysis), stratumColumn(analysis)].flat(
      3,
    ),
  );
  return table.columns.filter(({ name }) => !taken.has(name));
}

function guessModel(reader: Reader, columns: Columns): ModelName {
  const { prepare, terms } = reader.analysis;
  const outcome = outcomeColumns({ columns }).map((name) => reader.column(name));
  const id = columns.id === undefined ? undefined : reader.find(columns.id);
  if (columns.waves) return 'longitudinal';
  if (columns.sequence?.length === 1 || prepare?.bins) return 'markov';
  if (!columns.sequence) {
    const isOverTime = columns.time !== undefined || columns.spell;
    if (!isOverTime && (outcome.length > 1 || !id || isUnique(id))) return 'gaussian';
    if (outcome.length > 1) return 'longitudinal';
  }
  if (terms || prepare?.transform?.length) return 'regression';
  const isNamedState = stateName(outcome[0].name) === WHOLE && reader.facts(outcome[0]).whole;
  return isNamedState || holdsStates(reader, outcome) ? 'markov' : 'regression';
}

function checkModel(reader: Reader, model: ModelName, columns: Columns): void {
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
  const id = columns.id === undefined ? undefined : reader.find(columns.id);
  if (!isOverTime && (!id || isUnique(id)))
    refuse(
      'needs series over time, but the file seems to have one row a unit and no periods. Name the id and time columns, or choose gaussian.',
    );
  if (outcome.length > 1)
    refuse(`follows one outcome, but ${quoteAll(outcome)} are given. Keep one, or choose longitudinal.`);
}

/** The analysis with its columns and model settled against the table. */
export function guessAnalysis(reader: Reader): GuessedAnalysis {
  const { analysis } = reader;
  const given = checkRoles(reader, withoutBlanks(analysis.columns ?? {}));
  const found = guessLayout({ reader, given, free: freeColumns(reader, given), insist: false });
  if (!found) {
    const empty = reader.table.columns.filter((column) => reader.facts(column).kind === 'empty');
    throw new InputError(
      `No panel was found among the columns ${quoteAll(namesOf(reader.table.columns), 8)}. ` +
        (empty.length > 0 ? `There are no values in ${quoteAll(namesOf(empty))}. ` : '') +
        'Name the id, time and outcome columns, or the columns of a sequence.',
    );
  }
  const columns = withoutBlanks(found);
  if ((columns.time !== undefined || columns.spell) && columns.id === undefined)
    throw new InputError('No column seems to name the units. Choose the id column.');
  const model = analysis.model ?? guessModel(reader, columns);
  checkModel(reader, model, columns);
  return { ...analysis, model, columns };
}

/** The likeliest roles in a layout that the user has chosen. Covariates and weights stay. */
export function proposeColumns(table: Table, analysis: Analysis, layout: Layout): Columns {
  const { covariates, weight } = analysis.columns ?? {};
  const reader = new Reader(table, { ...analysis, model: undefined });
  const kept = withoutBlanks({ covariates, weight });
  const found = ATTEMPTS[layout]({ reader, given: kept, free: freeColumns(reader, kept), insist: true });
  if (found) return withoutBlanks(found);
  const names = namesOf(table.columns);
  const [first, second = first, third = second] = names;
  if (layout === 'spells')
    return { ...kept, id: first, spell: { from: second, to: third }, outcome: names.slice(-1) };
  if (layout === 'waves') return { ...kept, waves: [[second], [third]] };
  return { ...kept, outcome: names.slice(-1) };
}
