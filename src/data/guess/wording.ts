import { ROW_NUMBER } from '../../analysis/data-options';
import type { Fix } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { listed, quote, quoteAll } from '../../text/wording';
import { idColumns, spellColumns } from '../layouts/layout';

const NO_ROLES: Columns = {
  id: undefined,
  time: undefined,
  subperiod: undefined,
  outcome: undefined,
  sequence: undefined,
  times: undefined,
  units: undefined,
  indicator: undefined,
  spell: undefined,
  waves: undefined,
};

const spanOf = (names: string[]): string =>
  names.length > 3 ? `${quote(names[0])} to ${quote(names.at(-1)!)}` : quoteAll(names);

/** Such as `"nr" as the id and "year" as the time`, less the roles that were given. */
export function rolesInWords(columns: Columns, given: Columns = {}): string {
  const { time, outcome, sequence, units, spell, waves } = columns;
  const ids = idColumns({ columns });
  const isOverTime = time !== undefined || spell !== undefined;
  const roles: [keyof Columns, string | false | undefined][] = [
    ['id', ids.length > 0 && `${quoteAll(ids)} as the id`],
    ['time', time !== undefined && `${quote(time)} as the time`],
    ['spell', spell && `${quoteAll(spellColumns(spell).map(([, name]) => name))} as the spells`],
    ['sequence', sequence && `${spanOf(sequence)} as ${sequence.length > 1 ? 'periods' : 'the series'}`],
    ['units', units && 'each other column as a unit'],
    ['waves', waves && `${waves.length} waves, the first of ${spanOf(waves[0])}`],
    [
      'outcome',
      outcome && !isOverTime && `${spanOf(outcome)} as ${outcome.length > 1 ? 'variables' : 'the outcome'}`,
    ],
  ];
  return listed(roles.flatMap(([role, words]) => (words && given[role] === undefined ? words : [])));
}

/** The change that makes a reading the user's own, whichever was taken before. */
export function choiceOf(columns: Columns): Fix {
  const id = columns.units ? undefined : (columns.id ?? ROW_NUMBER);
  return { label: `Take ${rolesInWords(columns)}`, change: { columns: { ...NO_ROLES, ...columns, id } } };
}
