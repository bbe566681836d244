import { range } from 'd3-array';
import type { FileOptions } from '../../analysis/data-options';
import { daysIn, isDigits, phaseOf, saysMinus, saysPlus, saysWave, tokensOf } from './occasion-words';
import { orderOccasions, type OrderedOccasions } from './occasions';
import { monthNamed, parseTime, type Grain } from './spellings';
import { readTimes, type Times } from './times';

/** A column's name as a measure and a time: `wage_1987` is `wage` in `1987`. */
interface TimedName {
  stem: string;
  time: string;
}

/** Where in a name its time stands. `w1_item2` has a number on either side. */
export const SIDES = ['end', 'start'] as const;
export type Side = (typeof SIDES)[number];

export interface TimedNames extends Times {
  stem: string;
  texts: string[];
  /** The times are visits such as `baseline` and `3mo`, put in order by their names or as they were given. */
  named?: OrderedOccasions['basis'];
}

const LONGEST_NAME = 100;
/** No visit is named by more words and numbers than `pre_op_week_2` is. */
const MOST_TOKENS = 4;
const RULES = [true, false].map((dayFirst) => ({ dayFirst, pivot: 60 }));
const YEAR_AND_PART = /^(.*?)(?<!\d)((?:19|20)\d\d[._-]?(?:w|wk|week)?[._-]?\d\d?)(\D*)$/i;
/** An anchor that is written onto its stem, as in `stfinal`. */
const JOINED_ANCHOR = /^(.+?)(baseline|base|initial|pre|post|final|last|end|followup)$/i;
/** One letter a token: number, unit, wave, sign or anchor. */
const OCCASION_SHAPE = /^(a+|[as]*[uw]?s?n|[as]*nu[as]*|(un){2}|(nu){2})$/;

function isDate(text: string): boolean {
  // `1_t2` is an item at a wave, though `1T20` is a quarter.
  if (/^\d\d?[\s._-]+\D[\s._-]*\d\d?$/.test(text)) return false;
  return RULES.some((rules) => parseTime(text, rules)) || /^\d{4}[-/]\d\d(\d\d)?$/.test(text);
}

const trimMarks = (text: string): string => text.replace(/^[\s._\-([]+|[\s._\-()[\]]+$/g, '');

function around(before: string, time: string, after: string): TimedName {
  return { stem: [trimMarks(before), trimMarks(after)].filter(Boolean).join('_'), time };
}

/** By its date, or else by its last number. */
export function splitName(name: string): TimedName | null {
  if (name.length > LONGEST_NAME) return null;
  // The World Bank writes `1990 [YR1990]`.
  const text = name.replace(/ \[YR\d+\]$/i, '');
  if (isDate(text) || monthNamed(text) !== undefined) return { stem: '', time: text };
  for (const { index } of text.matchAll(/(?<=[\s._-])\w|(?<=^\D+)\d/g)) {
    const stem = text.slice(0, index);
    const time = text.slice(index);
    const isMonth = monthNamed(time) !== undefined;
    if ((isMonth || isDate(time)) && !/\d/.test(stem)) return { stem: trimMarks(stem), time };
  }
  const [, before, time, after] = YEAR_AND_PART.exec(text) ?? /^(.*?)(\d+)(\D*)$/.exec(text) ?? [];
  return time === undefined ? null : around(before, time, after);
}

function shapeOf(word: string): string {
  if (isDigits(word)) return 'n';
  if (phaseOf(word) !== undefined) return 'a';
  if (daysIn(word) !== undefined) return 'u';
  if (saysMinus(word) || saysPlus(word)) return 's';
  return saysWave(word) ? 'w' : '?';
}

/** The ways in which a name may begin or end with a visit, the shortest stem first. */
function splitOccasions(name: string, side: Side): TimedName[] {
  const tokens = tokensOf(name);
  const shape = tokens.map(({ text }) => shapeOf(text)).join('');
  return range(Math.min(MOST_TOKENS, tokens.length), 0, -1).flatMap((length) => {
    if (side === 'end') {
      const { index } = tokens.at(-length)!;
      if (!OCCASION_SHAPE.test(shape.slice(-length))) return [];
      return [{ stem: trimMarks(name.slice(0, index)), time: name.slice(index) }];
    }
    if (length === tokens.length || !OCCASION_SHAPE.test(shape.slice(0, length))) return [];
    const { index } = tokens[length];
    return [{ stem: name.slice(index), time: trimMarks(name.slice(0, index)) }];
  });
}

function matching(pattern: RegExp, name: string): TimedName[] {
  const [, stem, time] = pattern.exec(name) ?? [];
  return time === undefined ? [] : [{ stem: trimMarks(stem), time }];
}

/** Every way to read a name as a measure and a time. Its neighbours show which is meant. */
export function splitsOf(name: string, side: Side): TimedName[] {
  if (name.length > LONGEST_NAME) return [];
  const occasions = splitOccasions(name, side);
  // In `item1_pre` the last number is not the time at the end.
  const lastNumber = [splitName(name) ?? []].flat();
  const endsInWord = splitOccasions(name, 'end').some(({ time }) => !/\d/.test(time));
  if (side === 'start') {
    const [, letter, stem] = /^([a-z])(?:[._]|(?=...))(\p{L}.*)$/iu.exec(name) ?? [];
    return [...occasions, ...(letter ? [{ stem, time: letter }] : []), ...(endsInWord ? lastNumber : [])];
  }
  return [
    endsInWord ? [] : lastNumber,
    occasions,
    matching(JOINED_ANCHOR, name),
    matching(/^(.+[\s._-]w?)([a-z])$/i, name),
    matching(/^(\D*)(\d\d?(?::\d\d|(?::\d\d)? ?[ap]m))$/i, name),
    // Some programs number a name only from its second use on.
    { stem: name, time: '' },
  ].flat();
}

/** `t-1` beside `t0` is before it, but `day-1` beside `day-2` only has a hyphen. */
const haveSigns = (names: string[]): boolean => new Set(names.map((name) => /-\d+$/.test(name))).size > 1;

/** Waves a, b, c and so on, of which a few may be absent. */
function readLetters(texts: string[]): Times | null {
  if (texts.length < 3 || !texts.every((text) => /^[a-z]$/i.test(text))) return null;
  const values = texts.map((text) => parseInt(text, 36) - 9);
  const span = Math.max(...values) - Math.min(...values) + 1;
  // Three letters from further on are more often axes, as x, y and z are.
  const areEnough = texts.length > 3 || values.includes(1);
  return areEnough && 3 * texts.length > 2 * span ? { grain: 'number', values } : null;
}

const areDistinct = ({ values }: Times): boolean => new Set(values).size === values.length;

/** `1_2019`, `2_2019`, `1_2020`, `2_2020`: the same few numbers in each year count items, not months. */
function numberItemsInYears(texts: string[]): boolean {
  if (!texts.every((text) => /^\d\d?_\d{4}$/.test(text))) return false;
  const [items, years] = [0, 1].map((part) => new Set(texts.map((text) => Number(text.split('_')[part]))));
  const countUp = items.size === 1 || (items.size < 12 && Math.max(...items) === items.size);
  return countUp && years.size > 1 && items.size * years.size === texts.length;
}

function timesOfSplits(parts: TimedName[], options?: FileOptions, expected?: Grain): TimedNames | null {
  const [{ stem }] = parts;
  const texts = parts.map(({ time }) => time);
  if (numberItemsInYears(texts)) return null;
  const times = readTimes(texts, options, expected) ?? readLetters(texts);
  return times && areDistinct(times) ? { ...times, stem, texts } : null;
}

function visitsOfSplits(parts: TimedName[]): TimedNames | null {
  const texts = parts.map(({ time }) => time);
  const areVisits = !numberItemsInYears(texts) && texts.every((text) => text.length !== 1 || isDigits(text));
  const ordered =
    areVisits && new Set(texts).size === texts.length && orderOccasions(texts, range(texts.length));
  if (!ordered) return null;
  return { grain: 'number', values: ordered.values, stem: parts[0].stem, texts, named: ordered.basis };
}

/** For each stem that all the names share, their splits at it. */
function sharedSplits(splits: TimedName[][]): TimedName[][] {
  return splits[0].flatMap(({ stem }) => {
    const parts = splits.map((own) => own.find((part) => part.stem.toLowerCase() === stem.toLowerCase()));
    return parts.every((part) => part !== undefined) ? [parts] : [];
  });
}

/** The times in the names of columns that share a stem; null where they do not. */
export function timesOfNames(names: string[], options?: FileOptions, expected?: Grain): TimedNames | null {
  if (names.length === 0) return null;
  const isSigned = haveSigns(names);
  const keepsSigns = (parts: TimedName[]): boolean =>
    !isSigned || parts.some(({ time }) => time.includes('-'));
  const firstOf = (all: TimedName[][], read: (parts: TimedName[]) => TimedNames | null): TimedNames | null =>
    all.filter(keepsSigns).reduce<TimedNames | null>((found, parts) => found ?? read(parts), null);
  const readPlain = (parts: TimedName[]): TimedNames | null => timesOfSplits(parts, options, expected);
  const usual = firstOf(sharedSplits(names.map((name) => [splitName(name) ?? []].flat())), readPlain);
  if (usual) return usual;
  const shared = SIDES.flatMap((side) => sharedSplits(names.map((name) => splitsOf(name, side))));
  return firstOf(shared, readPlain) ?? firstOf(shared, visitsOfSplits);
}

/** `anxiety_w1`, `t2_anxiety` and `anxiety_baseline` all measure `anxiety`. */
export function measureOf(name: string): string {
  const isWorded = ({ stem, time }: TimedName): boolean => /\p{L}/u.test(stem) && /\p{L}/u.test(time);
  const standsApart = ({ stem, time }: TimedName): boolean =>
    stem.length + time.length < name.length || /^\p{Lu}\p{Ll}/u.test(time);
  // In `post.test.1`, the number is the time.
  const leavesNoTime = ({ stem, time }: TimedName): boolean => /\d/.test(time) || !/[\s._-]\d+$/.test(stem);
  const [, item] = /^(.*\p{L}_?\d\d?)_\d{4}$/u.exec(name) ?? [];
  if (item) return item;
  const dated = splitName(name);
  const isDated = dated && (dated.stem === '' || /\D/.test(dated.time));
  const visit = [
    ...splitOccasions(name, 'end').filter(standsApart),
    ...splitOccasions(name, 'start').filter(leavesNoTime),
  ].find(isWorded);
  if (visit && !isDated) return visit.stem;
  return dated?.stem.replace(/[\s._-]+(w|t|wave|time|year|y)$|^(w|t|wave|time)[\s._-]+/i, '') || name;
}
