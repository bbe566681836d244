import { ROW_NUMBER } from '../../analysis/data-options';
import { PANEL_KINDS } from '../../analysis/model-names';
import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import type { Layout } from '../layouts/layout';
import { ROW_NAMES, type Column } from '../table';
import { quote } from '../wording';
import { best, guessRowId, holdsStates, isUnique } from './columns';
import { endsAreExclusive, guessKeys, guessOutcome, guessRepeatedId, guessSpell, type Keys } from './long';
import { idName, stateName, timeName, isSurveyWeight, yearName } from './names';
import { findRuns, guessAlikeColumns, guessStrings, guessWaves, isOverTime, lookLikeWaves } from './wide';

/** Tries one layout on the columns that have no role yet. `insist`: the user has asked for it. */
type Attempt = (reader: Reader, given: Columns, free: Column[], insist: boolean) => Columns | undefined;

const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
const kindOf = ({ analysis: { model } }: Reader): string | undefined => model && PANEL_KINDS[model];

function without(free: Column[], ...taken: (Column | string | undefined)[]): Column[] {
  const gone = new Set(taken);
  return free.filter((column) => !gone.has(column) && !gone.has(column.name) && column.name !== ROW_NAMES);
}

function givenKeys(reader: Reader, { id, time, subperiod }: Columns): Partial<Keys> {
  const [idColumn, timeColumn, part] = [id === ROW_NUMBER ? undefined : id, time, subperiod].map((name) =>
    name === undefined ? undefined : reader.column(name),
  );
  return { id: idColumn, time: timeColumn, subperiod: part };
}

function withRowId(reader: Reader, columns: Columns, free: Column[]): Columns {
  const used = new Set([columns.sequence, columns.outcome, columns.waves].flat(2));
  return {
    ...columns,
    id:
      columns.id ??
      guessRowId(
        reader,
        free.filter(({ name }) => !used.has(name)),
      )?.name,
  };
}

const spells: Attempt = (reader, given, free, insist) => {
  const spell = given.spell ?? guessSpell(reader, free);
  if (!spell) return undefined;
  const rest = without(free, spell.from, spell.to);
  const id =
    givenKeys(reader, given).id ??
    best(rest, (column) => idName(column.name)) ??
    (isUnique(rest[0] ?? free[0]) ? undefined : rest[0]);
  if (!insist && (!id || isUnique(id))) return undefined;
  const outcome = given.outcome ?? guessOutcome(reader, without(rest, id), { id });
  const exclusive =
    spell.exclusive ?? (id && endsAreExclusive(id, reader.column(spell.from), reader.column(spell.to)));
  if (exclusive && !spell.exclusive)
    reader.note('Each spell ends where the next begins, so its end is not counted as one of its periods.');
  return (
    outcome && {
      ...given,
      id: given.id ?? id?.name,
      spell: exclusive ? { ...spell, exclusive } : spell,
      outcome,
    }
  );
};

const long: Attempt = (reader, given, free, insist) => {
  const known = givenKeys(reader, given);
  let keys: Partial<Keys> | undefined = guessKeys(reader, free, known);
  if (!keys && insist) {
    const id = known.id ?? best(free, (column) => idName(column.name) + (isUnique(column) ? 0 : 1));
    keys = { ...known, id, time: known.time ?? best(without(free, id), (column) => timeName(column.name)) };
  }
  if (!keys) return undefined;
  const outcome =
    given.outcome ?? guessOutcome(reader, without(free, keys.id, keys.time, keys.subperiod), keys);
  return (
    outcome && {
      ...given,
      id: keys.id?.name,
      time: keys.time?.name,
      subperiod: keys.subperiod?.name,
      outcome,
    }
  );
};

/** An id on several rows and no time at all. */
const rowOrder: Attempt = (reader, given, free) => {
  const id = givenKeys(reader, given).id ?? guessRepeatedId(reader, free);
  if (!id || isUnique(id) || kindOf(reader) === 'profiles') return undefined;
  const outcome =
    given.outcome ??
    guessOutcome(
      reader,
      without(free, id).filter(({ name }) => timeName(name) < 3),
      { id },
    );
  return outcome?.length === 1 ? { ...given, id: id.name, outcome } : undefined;
};

const waves: Attempt = (reader, given, free, insist) => {
  const runs = findRuns(reader, free);
  const isAsked = insist || reader.analysis.model === 'longitudinal';
  if (!isAsked && (kindOf(reader) || !lookLikeWaves(reader, runs))) return undefined;
  const found = guessWaves(reader, free, runs);
  return found && withRowId(reader, { ...given, waves: found }, free);
};

const wide: Attempt = (reader, given, free, insist) => {
  const kind = kindOf(reader);
  const runs = findRuns(reader, free).filter(
    (run) => insist || kind === 'states' || kind === 'series' || isOverTime(reader, run),
  );
  const run = best(runs, ({ stem, columns }) => {
    const suits =
      holdsStates(reader, columns) !== (kind === 'series' || reader.analysis.prepare?.bins !== undefined);
    return columns.length + (suits ? 0.5 : 0) + stateName(stem) / 10;
  });
  let columns = run?.columns ?? guessAlikeColumns(reader, free);
  if (!columns && insist) columns = without(free, guessRowId(reader, free));
  if (!columns) return undefined;
  if (reader.table.source.header === 0) {
    // Numbered names say nothing here: the id, and whatever else differs in kind from the last column, comes first.
    const id = guessRowId(reader, free);
    const last = reader.facts(columns.at(-1)!).kind;
    columns = columns.filter(
      (column) => column !== id && [last, 'empty'].includes(reader.facts(column).kind),
    );
  }
  const rivals = runs.filter((other) => other !== run && other.columns.length === run?.columns.length);
  if (rivals.length > 0)
    reader.note(
      `The columns from ${quote(columns[0].name)} on were taken as the outcome. The file has other series too.`,
      ...rivals.slice(0, 6).map((other) => ({
        label: `Cluster ${other.stem}`,
        change: { model: undefined, columns: { sequence: namesOf(other.columns) } },
      })),
    );
  return columns.length > 1 ? withRowId(reader, { ...given, sequence: namesOf(columns) }, free) : undefined;
};

const strings: Attempt = (reader, given, free, insist) => {
  const column = guessStrings(reader, free) ?? (insist ? free.at(-1) : undefined);
  return column && withRowId(reader, { ...given, sequence: [column.name] }, free);
};

const crossSection: Attempt = (reader, given, free) => {
  const columns = withRowId(reader, given, free);
  const numeric = without(free, columns.id).filter((column) => {
    const { kind, distinct } = reader.facts(column);
    return kind === 'number' && distinct > 1 && idName(column.name) <= 3 && timeName(column.name) < 3;
  });
  // Indicators and sampling weights describe cases; they are not measurements of them.
  const measures = numeric.filter(
    (column) => reader.facts(column).distinct > 2 && !isSurveyWeight(column.name),
  );
  const outcome = given.outcome ?? namesOf(measures.length > 0 ? measures : numeric);
  const time = free.find((column) => yearName(column.name) === 3 && !isUnique(column));
  if (time && !reader.analysis.model)
    reader.note(
      `No column seems to name units that ${quote(time.name)} follows, so each row is a case of its own. If one does, make it the id.`,
    );
  return outcome.length > 0 ? { ...columns, outcome } : undefined;
};

export const ATTEMPTS: Record<Layout, Attempt> = {
  long,
  wide,
  strings,
  spells,
  waves,
  'cross-section': crossSection,
};

/** Fills in the roles that are not given. The given ones rule out layouts. */
export function guessLayout(reader: Reader, given: Columns, free: Column[]): Columns | undefined {
  if (given.sequence || given.waves) return withRowId(reader, given, free);
  if (given.spell) return spells(reader, given, free, true);
  if (given.time !== undefined) return long(reader, given, free, true);
  const { model } = reader.analysis;
  let attempts = [spells, long, waves, wide, strings, rowOrder, crossSection];
  if (given.outcome) {
    const outcome = given.outcome.map((name) => reader.column(name));
    const asSequence: Attempt = () => {
      const isSeries =
        outcome.length > 1
          ? model
            ? kindOf(reader) !== 'profiles'
            : outcome.some((column) => reader.facts(column).kind === 'text')
          : guessStrings(reader, outcome);
      return isSeries
        ? withRowId(reader, { ...given, outcome: undefined, sequence: given.outcome }, free)
        : undefined;
    };
    attempts = [spells, long, asSequence, rowOrder, crossSection];
  }
  if (model === 'gaussian') attempts = given.outcome ? [crossSection] : [long, wide, crossSection];
  if (given.id === ROW_NUMBER)
    attempts = attempts.filter((attempt) => ![spells, long, rowOrder].includes(attempt));
  for (const attempt of attempts) {
    const columns = attempt(reader, given, free, false);
    if (columns) return columns;
  }
  return undefined;
}
