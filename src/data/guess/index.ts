import { ROW_NUMBER } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import type { Analysis, Columns, GuessedAnalysis } from '../../analysis/schema';
import { quote, quoteAll } from '../../text/wording';
import { Reader } from '../cells/reader';
import type { Layout } from '../layouts/layout';
import type { Column, Table } from '../table';
import { namesOf } from './attempt';
import { ATTEMPTS, guessLayout } from './layout';
import { checkModel, guessModel, modelColumns } from './model';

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
  const claimId = (id: string | string[]): string | string[] =>
    Array.isArray(id) ? id.map(claim) : claim(id);
  const { id, time, subperiod, outcome, sequence, spell, waves, weight } = given;
  const layouts = (['time', 'sequence', 'spell', 'waves'] as const).filter((key) => given[key] !== undefined);
  const clashing = outcome && (sequence || waves) ? ['outcome', ...layouts] : layouts;
  if (clashing.length > 1)
    throw new InputError(
      `${clashing.map((key) => `columns.${key}`).join(' and ')} belong to different layouts. Keep one of them.`,
    );
  return withoutBlanks({
    ...given,
    id: id === undefined || id === ROW_NUMBER ? id : claimId(id),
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
  const taken = new Set([Object.values(named), spell?.from, spell?.to, modelColumns(analysis)].flat(3));
  return table.columns.filter(({ name }) => !taken.has(name));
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
