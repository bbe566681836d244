import { group, mean } from 'd3-array';
import { quoteAll } from '../../text/wording';
import { noteOf, type Reader } from '../cells/reader';
import type { Column } from '../table';
import { SIDES, splitsOf, type Side } from '../time/names';
import { orderOccasions } from '../time/occasions';
import { best, namesOf, type Attempt, type Guessing, type Reading } from './attempt';
import { holdsStates } from './columns';
import { wantedKind, wantsWaves } from './model';
import { itemStem, stateName } from './names';
import { withRowId } from './row-id';
import { findRuns, type Run } from './runs';
import { holdsOwnTimes } from './time-columns';

/** The time of each of a run's columns, on a scale that all the runs share. */
function sharedTimes(runs: Run[]): Map<Run, number[]> {
  const own = new Map(runs.map((run) => [run, run.times]));
  if (!runs.some(({ isNamed }) => isNamed)) return own;
  const visitOf = (column: Column, run: Run): string => {
    const visits = splitsOf(column.name, run.side).filter(({ stem }) => stem !== '');
    const named = run.isNamed ? undefined : visits.find(({ time }) => /\p{L}/u.test(time));
    return (named?.time ?? run.texts[run.columns.indexOf(column)]).toLowerCase();
  };
  const longestFirst = runs.toSorted((a, b) => b.columns.length - a.columns.length);
  const visits = [
    ...new Set(longestFirst.flatMap((run) => run.columns.map((column) => visitOf(column, run)))),
  ];
  const { values } = orderOccasions(visits, [...visits.keys()])!;
  return new Map(
    runs.map((run) => [run, run.columns.map((column) => values[visits.indexOf(visitOf(column, run))])]),
  );
}

/** Two or more numeric variables side by side, at much the same few times. */
function lookLikeWaves(reader: Reader, runs: Run[]): boolean {
  const longest = best(runs, ({ columns }) => columns.length);
  if (!longest || longest.columns.length > (holdsStates(reader, longest.columns) ? 5 : 8)) return false;
  const timesOf = sharedTimes(runs);
  const all = timesOf.get(longest)!;
  const alongside = runs.filter(
    (run) => 2 * run.times.length > all.length && timesOf.get(run)!.every((time) => all.includes(time)),
  );
  return (
    alongside.filter((run) => !holdsOwnTimes(reader, run)).length > 1 &&
    alongside.every(({ stem, columns }) => stateName(stem) === 0 && reader.facts(columns[0]).kind !== 'text')
  );
}

/** What a name has on its side besides the variable: `_w2` or `w2_`. */
function markOf({ name }: Column, side: Side): string | undefined {
  return (side === 'end' ? /[\s._-]\D{0,4}\d+$/ : /^\D{1,4}\d+[\s._-]/).exec(name)?.[0];
}

/** The numeric variables of each time. */
function guessWaves(reader: Reader, free: Column[], runs: Run[], side: Side): Column[][] {
  const timeOf = new Map(
    [...sharedTimes(runs)].flatMap(([{ columns }, times]) =>
      columns.map((column, j) => [column, times[j]] as const),
    ),
  );
  // A variable of one wave alone belongs to it if its name is marked as the others' are.
  const timeOfMark = new Map([...timeOf].map(([column, time]) => [markOf(column, side), time]));
  timeOfMark.delete(undefined);
  const filled = free.filter((column) => reader.facts(column).kind !== 'empty');
  const waves = group(
    filled,
    (column) =>
      timeOf.get(column) ??
      (reader.facts(column).kind === 'number' ? timeOfMark.get(markOf(column, side)) : undefined),
  );
  waves.delete(undefined);
  return [...waves].sort(([a], [b]) => a! - b!).map(([, columns]) => columns);
}

function wavesOnSide(guessing: Guessing, side: Side): Reading[] {
  const { reader, free, insist } = guessing;
  const runs = findRuns(reader, free).filter((run) => run.side === side);
  const isAsked = insist || wantsWaves(reader);
  if (!isAsked && (wantedKind(reader) || !lookLikeWaves(reader, runs))) return [];
  const numeric = runs.filter(({ columns }) =>
    columns.every((column) => reader.facts(column).kind !== 'text'),
  );
  if (numeric.length === 0) return [];
  const waves = guessWaves(reader, free, numeric, side);
  const evidence = {
    formsPanel: 1,
    variablesSideBySide: 1,
    seriesFillsFile: waves.flat().length / free.length,
    timeIsSpelt: mean(numeric, ({ isDated }) => Number(isDated)),
    wavesNamed: mean(numeric, ({ isTimed, stem }) => (isTimed ? 1 : -Number(itemStem(stem) > 0) / 2)),
  };
  const firsts = quoteAll(
    waves.map(([{ name }]) => name),
    8,
  );
  const notes = numeric.some(({ isNamed }) => isNamed)
    ? [noteOf(`The waves were put in the order of ${firsts}.`)]
    : [];
  return [withRowId(guessing, { waves: waves.map(namesOf) }, evidence, notes)];
}

export const tryWaves: Attempt = (guessing) => SIDES.flatMap((side) => wavesOnSide(guessing, side));
