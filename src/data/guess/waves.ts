import { group } from 'd3-array';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { best, type Attempt } from './attempt';
import { holdsStates } from './columns';
import { wantedKind, wantsWaves } from './model';
import { stateName } from './names';
import { withRowId } from './row-id';
import { findRuns, type Run } from './runs';

/** Two or more numeric variables side by side, at much the same few times. */
function lookLikeWaves(reader: Reader, runs: Run[]): boolean {
  const longest = best(runs, ({ columns }) => columns.length);
  if (!longest || longest.columns.length > (holdsStates(reader, longest.columns) ? 5 : 8)) return false;
  const isAlongside = ({ times }: Run): boolean =>
    times.length * 2 > longest.times.length && times.every((time) => longest.times.includes(time));
  const alongside = runs.filter(isAlongside);

  return (
    alongside.length > 1 &&
    alongside.every(({ stem, columns }) => stateName(stem) === 0 && reader.facts(columns[0]).kind !== 'text')
  );
}

/** The numeric variables of each time. */
function guessWaves(reader: Reader, free: Column[], runs: Run[]): string[][] | undefined {
  const numeric = runs.filter(({ columns }) =>
    columns.every((column) => reader.facts(column).kind !== 'text'),
  );
  if (numeric.length === 0) return undefined;
  const timeOf = new Map(
    numeric.flatMap(({ columns, times }) => columns.map((column, j) => [column, times[j]] as const)),
  );
  // A variable of one wave alone belongs to it if its name ends as the others' do.
  const endingOf = (name: string): string | undefined => /[\s._-]\D{0,4}\d+$/.exec(name)?.[0];
  const timeOfEnding = new Map([...timeOf].map(([{ name }, time]) => [endingOf(name), time]));
  timeOfEnding.delete(undefined);
  const filled = free.filter((column) => reader.facts(column).kind !== 'empty');
  const waves = group(
    filled,
    (column) =>
      timeOf.get(column) ??
      (reader.facts(column).kind === 'number' ? timeOfEnding.get(endingOf(column.name)) : undefined),
  );
  waves.delete(undefined);
  return [...waves].sort(([a], [b]) => a! - b!).map(([, columns]) => columns.map(({ name }) => name));
}

export const tryWaves: Attempt = (guessing) => {
  const { reader, free, insist } = guessing;
  const runs = findRuns(reader, free);
  const isAsked = insist || wantsWaves(reader);
  if (!isAsked && (wantedKind(reader) || !lookLikeWaves(reader, runs))) return undefined;
  const waves = guessWaves(reader, free, runs);
  return waves && withRowId(guessing, { waves });
};
