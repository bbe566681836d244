import { greatest, group, range } from 'd3-array';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { SIDES, splitName, splitsOf, timesOfNames, type Side, type TimedNames } from '../time/names';
import { daysIn, saysMinus, saysWave, tokensOf } from '../time/occasion-words';
import { isAlphabetical, parseOccasions, wrapsAround } from '../time/occasions';
import { alikeTo } from './alike';
import { wantedKind, wantsOneProfile } from './model';
import { stateName } from './names';

/** Columns whose names differ only by a time, in the order of those times. */
export interface Run {
  stem: string;
  side: Side;
  columns: Column[];
  times: number[];
  /** The times as the names spell them. */
  texts: string[];
  /** The times are years or dates. */
  isDated: boolean;
  /** The times are visits such as `baseline` and `3mo`. */
  isNamed: boolean;
  /** Something in the names says that they count time, and not items. */
  isTimed: boolean;
}

interface Member {
  column: Column;
  time: string;
}

const wordingOf = ({ time }: Member): string => time.toLowerCase().replace(/[\d\s._]+/g, '');

/** `y1, y2` beside `m1, m2` are two series. `m2, m1` before `p1, p2` are one. */
function areSideBySide(stem: string, members: Member[]): boolean {
  if (members.some(({ time }) => tokensOf(time).some(({ text }) => saysMinus(text)))) return false;
  const counts = [...group(members, wordingOf).values()]
    .filter(({ length }) => length > 1)
    .map((own) => own.map(({ time }) => /\d+/.exec(time)?.[0]).map(Number));
  const fromOne = counts.filter((own) => own.every((count, i) => count === i + 1));
  return new Set(counts.map(String)).size < counts.length || (stem === '' && fromOne.length > 1);
}

/** Names that are worded differently belong together only if their values do. */
function alikeVisits(reader: Reader, stem: string, all: Member[]): Member[] {
  const occasions = parseOccasions(all.map(({ time }) => time));
  const members = all.filter((_, j) => occasions[j]);
  if (members.length < 2 || areSideBySide(stem, members)) return [];
  const [, core] = greatest(group(members, wordingOf), ([, own]) => own.length)!;
  const isAlike = alikeTo(
    reader,
    core.map(({ column }) => column),
  );
  const { columns } = reader.table;
  const places = members.map(({ column }) => columns.indexOf(column));
  const [firstCount] = members.flatMap(({ time }) => /\d+/.exec(time) ?? []).map(Number);
  // A bare name opens a series that goes on from 1 or 2. Anywhere else it is a total, or a current value.
  const opens = (place: number): boolean =>
    members.length > 2 && place === places[0] && [1, 2].includes(firstCount);
  // Without a stem to share, only neighbours do.
  const adjoins = (place: number): boolean => places.includes(place - 1) || places.includes(place + 1);
  const kept = members.filter((member, j) => {
    if (member.time === '') return opens(places[j]) && isAlike(member.column);
    return (
      (core.length > 1 && core.includes(member)) ||
      ((stem !== '' || adjoins(places[j])) && isAlike(member.column))
    );
  });
  return stem !== '' || kept.length > 2 ? kept : [];
}

function orderOf({ values, texts, named }: TimedNames, names: string[]): number[] {
  // Names of months without a year may run from July to June, and hours over midnight.
  const areMonths = !named && texts.every((text) => text.length > 1 && !/\d/.test(text));
  return areMonths || (wrapsAround(values, texts) && !isAlphabetical(names)) ? range(values.length) : values;
}

/** Letters at the end of a name mostly count the parts of a question. */
function mayEndInWaveLetters(reader: Reader, stem: string): boolean {
  const isAsked = wantedKind(reader) !== undefined && !wantsOneProfile(reader);
  return isAsked || stateName(stem) > 0 || tokensOf(stem).some(({ text }) => saysWave(text));
}

/** All the columns of a stem; or else its numbered ones, with those of its visits that are like them. */
function runsOfStem(reader: Reader, side: Side, stem: string, all: Member[]): Run[] {
  const read = (members: Member[]): Run | undefined => {
    const names = members.map(({ column }) => column.name);
    const times = names.length > 1 && timesOfNames(names, reader.analysis.file);
    return times ? runOf(side, stem, members, times) : undefined;
  };
  const plain = (members: Member[]): Run | undefined => [read(members)].find((run) => !run?.isNamed);
  const whole = plain(all);
  const endsInLetters = side === 'end' && all.every(({ time }) => /^\p{L}$/u.test(time));
  if (whole) return endsInLetters && !mayEndInWaveLetters(reader, stem) ? [] : [whole];
  const numbered = plain(all.filter(({ column }) => splitName(column.name)?.stem.toLowerCase() === stem));
  // No visit has a place among months or dates.
  if (numbered?.isDated && !numbered.texts.every((text) => /^\d{4}$/.test(text))) return [numbered];
  return [read(alikeVisits(reader, stem, all)), numbered].filter((run) => run !== undefined);
}

function runOf(side: Side, stem: string, members: Member[], times: TimedNames): Run {
  const values = orderOf(
    times,
    members.map(({ column }) => column.name),
  );
  const order = range(members.length).sort((a, b) => values[a] - values[b]);
  const isDated = times.grain !== 'number' || values.every((year) => year >= 1800 && year <= 2200);
  const [{ time }] = members;
  const words = tokensOf(time).map(({ text }) => text);
  const isWorded = words.some((word) => saysWave(word) || (daysIn(word) && (stem !== '' || word.length > 1)));
  return {
    stem: times.stem,
    side,
    columns: order.map((j) => members[j].column),
    times: order.map((j) => values[j]),
    texts: order.map((j) => times.texts[j]),
    isDated,
    isNamed: times.named !== undefined,
    isTimed:
      isDated ||
      times.named !== undefined ||
      (isWorded && !/^v\d/i.test(members[0].column.name)) ||
      /^\p{L}$/u.test(time),
  };
}

function runsOnSide(reader: Reader, free: Column[], side: Side): Run[] {
  const byStem = new Map<string, Map<Column, string>>();
  for (const column of free)
    for (const { stem, time } of splitsOf(column.name, side)) {
      const members = byStem.get(stem.toLowerCase()) ?? new Map<Column, string>();
      if (!members.has(column)) byStem.set(stem.toLowerCase(), members.set(column, time));
    }
  return [...byStem].flatMap(([stem, members]) =>
    members.size > 1
      ? runsOfStem(
          reader,
          side,
          stem,
          Array.from(members, ([column, time]) => ({ column, time })),
        )
      : [],
  );
}

/** Of runs on one side that hold the same columns, or some of another's, the fullest and most telling stays. */
function withoutParts(runs: Run[]): Run[] {
  const kept: Run[] = [];
  const runsOfColumn = new Map<Column, Set<Column>[]>();
  for (const run of runs.toSorted(
    (a, b) => b.columns.length - a.columns.length || Number(b.isTimed) - Number(a.isTimed),
  )) {
    const fuller = runsOfColumn.get(run.columns[0]) ?? [];
    if (fuller.some((other) => run.columns.every((column) => other.has(column)))) continue;
    kept.push(run);
    const columns = new Set(run.columns);
    for (const column of columns) runsOfColumn.set(column, [...(runsOfColumn.get(column) ?? []), columns]);
  }
  return runs.filter((run) => kept.includes(run));
}

const found = new WeakMap<Column[], Run[]>();

/** Every series that the names of some columns suggest. Items by waves give some on either side. */
export function findRuns(reader: Reader, free: Column[]): Run[] {
  const runs = found.get(free) ?? SIDES.flatMap((side) => withoutParts(runsOnSide(reader, free, side)));
  found.set(free, runs);
  return runs;
}
