import { PANEL_KINDS } from '../../analysis/model-names';
import type { Columns } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { LIMITS } from '../limits';
import { cellText, type Column } from '../table';
import { readTimes } from '../time/times';
import { quote, quoteAll } from '../wording';

import {
  best,
  canNameUnits,
  combinations,
  holdsDates,
  holdsStates,
  holdsTimes,
  isUnique,
  sampleRows,
} from './columns';
import {
  amountName,
  fromName,
  idName,
  outcomeName,
  stateName,
  subperiodName,
  timeName,
  toName,
  weightName,
  yearName,
} from './names';
import { findRuns } from './wide';

/** The columns that tell the rows of a long file apart. */
export interface Keys {
  id: Column;
  time?: Column;
  subperiod?: Column;
}

/** Beyond the first few columns, only a name makes one a candidate for id or time. */
const LEADING = 6;
const FEW_WAVES = 5;
const SAMPLED_CELLS = 2_000_000;

function likely(columns: Column[], named: (name: string) => number): Column[] {
  const ranked = columns.filter(({ name }, j) => j < LEADING || named(name) > 0);
  return ranked.sort((a, b) => named(b.name) - named(a.name)).slice(0, 2 * LEADING);
}

function repeats(id: Column): boolean {
  const rows = sampleRows(id);
  return rows.length >= 1.3 * combinations([id], rows);
}

function scoreKeys(
  reader: Reader,
  { id, time, subperiod }: Keys & { time: Column },
  isGiven: boolean,
): number {
  const rows = sampleRows(id);
  const times = subperiod ? [time, subperiod] : [time];
  const [units, pairs] = [combinations([id], rows), combinations([id, ...times], rows)];
  const uniqueness = pairs / rows.length;
  const density = pairs / (units * combinations(times, rows));
  const idPoints = idName(id.name);
  const timePoints = timeName(time.name) + (holdsDates(reader, time) ? 2 : 0);
  const isNamed = idPoints > 0 && timePoints >= 2;
  if (pairs < 1.2 * units && !isGiven) return 0;
  if (!isGiven && uniqueness < (isNamed ? 0.4 : 0.97)) return 0;
  if (!isGiven && !isNamed && (density < (idPoints > 3 ? 0.3 : timePoints > 0 ? 0.2 : 0.6) || units < 2))
    return 0;
  const { columns } = reader.table;
  if (!isGiven && idPoints === 0 && columns.some((column) => idName(column.name) === 6 && isUnique(column)))
    return 0;
  const order =
    (columns.indexOf(id) < columns.indexOf(time) ? 0.5 : 0) -
    0.02 * (columns.indexOf(id) + columns.indexOf(time));
  return (
    30 * uniqueness +
    idPoints +
    timePoints +
    2 * density +
    order +
    (units > 1 ? 10 : 0) -
    (subperiod ? 0.3 : 0) +
    1000
  );
}

/** A column whose values repeat, and one of times that tells those rows apart. */
export function guessKeys(reader: Reader, free: Column[], given: Partial<Keys>): Keys | undefined {
  // Columns that are numbered alike are periods or variables, unless the file has no names of its own.
  const numbered = new Set(
    reader.table.source.header === 0 ? [] : findRuns(reader, free).flatMap(({ columns }) => columns),
  );
  const loose = free.filter((column) => !numbered.has(column) || idName(column.name) > 0);
  const ids = given.id
    ? [given.id]
    : likely(loose, idName).filter(
        (column) => canNameUnits(reader, column) && timeName(column.name) < 2 && repeats(column),
      );
  if (ids.length === 0) return undefined;
  const times = given.time
    ? [given.time]
    : likely(loose, timeName).filter(
        (column) => timeName(column.name) === 3 || (idName(column.name) < 6 && holdsTimes(reader, column)),
      );
  const part =
    given.subperiod ??
    free.find((column) => subperiodName(column.name) === 3 && reader.facts(column).distinct <= 13);
  const candidates = ids.flatMap((id) =>
    times
      .filter((time) => time !== id)
      .flatMap((time) => [
        ...(given.subperiod ? [] : [{ id, time }]),
        ...(part && (given.subperiod || yearName(time.name) > 0) ? [{ id, time, subperiod: part }] : []),
      ]),
  );
  return best(candidates, (keys) => scoreKeys(reader, keys, given.time !== undefined));
}

/** An id that says so by its name, on several rows each. */
export function guessRepeatedId(reader: Reader, free: Column[]): Column | undefined {
  return best(free, (column) =>
    idName(column.name) > 3 && canNameUnits(reader, column) && repeats(column) ? idName(column.name) : 0,
  );
}

/** Two columns named for a beginning and an end, in that order in time. */
export function guessSpell(reader: Reader, free: Column[]): Columns['spell'] {
  const [from, to] = [fromName, toName].map((named) =>
    best(free, (column) => (named(column.name) > 0 && holdsTimes(reader, column) ? named(column.name) : 0)),
  );
  if (!from || !to || from === to) return undefined;
  const isKnown = (column: Column, row: number): boolean =>
    !reader.facts(column).missing[column.entryOfRow[row]];
  const rows = Array.from({ length: Math.min(reader.table.rows, 200) }, (_, row) => row).filter(
    (row) => isKnown(from, row) && isKnown(to, row),
  );
  const times = readTimes(
    rows.flatMap((row) => [from, to].map((column) => clean(cellText(column, row)))),
    reader.analysis.file,
  );
  const inOrder = rows.filter((_, i) => times && times.values[2 * i] <= times.values[2 * i + 1]);
  return inOrder.length > 0.7 * rows.length ? { from: from.name, to: to.name } : undefined;
}

/** Spells of which nearly all end where the unit's next begins. */
export function endsAreExclusive(id: Column, from: Column, to: Column): boolean {
  const rows = sampleRows(id);
  const keyOf = (column: Column, row: number): string =>
    `${id.entryOfRow[row]} ${clean(cellText(column, row))}`;
  const beginnings = new Set(rows.map((row) => keyOf(from, row)));
  const meeting = rows.filter(
    (row) => keyOf(to, row) !== keyOf(from, row) && beginnings.has(keyOf(to, row)),
  ).length;
  return meeting > 0 && meeting >= 0.9 * (rows.length - combinations([id], rows));
}

/** What changes within units, other than with the clock alone: an age or a common shock is no outcome. */
function varyingColumns(reader: Reader, free: Column[], { id, time }: Partial<Keys>): Column[] {
  const filled = free.filter(
    (column) => reader.facts(column).kind !== 'empty' && weightName(column.name) < 3,
  );
  if (!id) return filled;
  const rows = sampleRows(id).slice(0, Math.ceil(SAMPLED_CELLS / filled.length));
  const units = combinations([id], rows);
  const isClock = (column: Column): boolean => {
    if (!time || units < 3) return false;
    if (combinations([time, column], rows) === combinations([time], rows)) return true;
    const [own, clock] = [column, time].map(
      (each) => (row: number) => reader.facts(each).numbers[each.entryOfRow[row]],
    );
    const lags = rows.map((row) => `${id.entryOfRow[row]} ${own(row) - clock(row)}`);
    return !lags[0].endsWith('NaN') && new Set(lags).size === units;
  };
  const varying = filled.filter(
    (column) => combinations([id, column], rows) > units && !isClock(column) && idName(column.name) <= 3,
  );
  return varying.length > 0 ? varying : filled;
}

export function guessOutcome(reader: Reader, free: Column[], keys: Partial<Keys>): string[] | undefined {
  const { model, prepare } = reader.analysis;
  const kind = model && PANEL_KINDS[model];
  const varying = varyingColumns(reader, free, keys);
  const numeric = varying.filter((column) => reader.facts(column).kind === 'number');
  const amounts = numeric.filter((column) => !holdsStates(reader, [column]));
  const hasFewWaves = keys.time !== undefined && reader.facts(keys.time).distinct <= FEW_WAVES;
  if (
    kind === 'profiles' ||
    (!kind &&
      !prepare?.bins &&
      hasFewWaves &&
      amounts.length > 1 &&
      !varying.some(({ name }) => stateName(name) > 0))
  )
    return numeric.length > 0 ? numeric.map(({ name }) => name) : undefined;

  const wantsAmount = kind === 'series' || prepare?.bins !== undefined;
  const chosen = best(varying, (column) => {
    const { kind: holds, distinct } = reader.facts(column);
    const isStates = holdsStates(reader, [column]);
    const suits = wantsAmount
      ? (holds === 'number' ? 20 : 0) + (isStates ? 0 : 10)
      : isStates && distinct <= LIMITS.states
        ? kind
          ? 20
          : 2
        : 0;
    const named = Math.max(
      2 * stateName(column.name),
      2 * outcomeName(column.name),
      amountName(column.name) / 2,
    );
    return (
      5 +
      suits +
      named +
      (holds === 'text' ? (distinct > LIMITS.states ? -4 : 1) : 0) -
      (timeName(column.name) === 3 ? 3 : 0)
    );
  });
  const others = varying.filter((column) => column !== chosen).map(({ name }) => name);
  if (chosen && others.length > 0)
    reader.note(
      `${quote(chosen.name)} was taken as the outcome. The file also has ${quoteAll(others)}.`,
      ...others.slice(0, 6).map((name) => ({
        label: `Cluster ${name}`,
        change: { model: undefined, columns: { outcome: [name] } },
      })),
    );
  return chosen && [chosen.name];
}
