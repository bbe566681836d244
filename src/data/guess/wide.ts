import { quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { best, namesOf, wantsAmount, without, type Attempt } from './attempt';
import { wantedKind } from './model';
import { holdsStates, sampleTexts } from './columns';
import { itemStem, stateName } from './names';
import { guessRowId, withRowId } from './row-id';
import { findRuns, type Run } from './runs';

/** `x1`, `x2`, `x3` of numbers are several variables; the same of words are a sequence. */
function isOverTime(reader: Reader, { stem, columns, isDated }: Run): boolean {
  if (isDated || columns.some((column) => reader.facts(column).kind === 'text')) return true;
  if (holdsStates(reader, columns)) return itemStem(stem) === 0 || /^x$/i.test(stem);
  return columns.length >= (itemStem(stem) > 0 ? 16 : /^v$/i.test(stem) ? 8 : 5);
}

/** Neighbouring columns that hold the same few words, whatever their names. */
function guessAlikeColumns(reader: Reader, free: Column[]): Column[] | undefined {
  const blocks: Column[][] = [];
  let seen = new Set<string>();
  for (const column of free) {
    const { kind, distinct } = reader.facts(column);
    const values =
      kind === 'text' && distinct <= 50 ? sampleTexts(reader, column).map((text) => text.toLowerCase()) : [];
    if (values.filter((value) => seen.has(value)).length * 2 <= values.length) {
      blocks.push([]);
      seen = new Set();
    }
    blocks.at(-1)!.push(column);
    for (const value of values) seen.add(value);
  }
  return best(blocks, ({ length }) => (length >= 3 && length * 2 >= free.length ? length : 0));
}

/** The longest, and among equals the one that suits the model. The others of its length are offered. */
function chooseRun(reader: Reader, runs: Run[]): Column[] | undefined {
  const run = best(runs, ({ stem, columns }) => {
    const suits = holdsStates(reader, columns) !== wantsAmount(reader);
    return columns.length + (suits ? 0.5 : 0) + stateName(stem) / 10;
  });
  const rivals = runs.filter((other) => other !== run && other.columns.length === run?.columns.length);
  if (run && rivals.length > 0)
    reader.note(
      `The columns from ${quote(run.columns[0].name)} on were taken as the outcome. The file has other series too.`,
      ...rivals.slice(0, 6).map(({ stem, columns }) => ({
        label: `Cluster ${stem}`,
        change: { model: undefined, columns: { sequence: namesOf(columns) } },
      })),
    );
  return run?.columns;
}

/** Without a header, the periods are the columns after the id that are of the last one's kind. */
function unnamedPeriods(reader: Reader, free: Column[]): Column[] {
  const id = guessRowId(reader, free, !holdsStates(reader, free.slice(1)));
  const kinds = free.map((column) => reader.facts(column).kind);
  return free.filter((column, j) => column !== id && (kinds[j] === kinds.at(-1) || kinds[j] === 'empty'));
}

export const tryWide: Attempt = (guessing) => {
  const { reader, free, insist } = guessing;
  const isAsked = insist || (wantedKind(reader) ?? 'profiles') !== 'profiles';
  const candidates = reader.table.source.header === 0 ? unnamedPeriods(reader, free) : free;
  const runs = findRuns(reader, candidates).filter((run) => isAsked || isOverTime(reader, run));
  const columns =
    chooseRun(reader, runs) ??
    guessAlikeColumns(reader, candidates) ??
    (insist ? without(free, guessRowId(reader, free)) : []);
  return columns.length > 1 ? withRowId(guessing, { sequence: namesOf(columns) }) : undefined;
};
