import { ascending, greatest, group, min, pairs, range, sum } from 'd3-array';
import { compareTexts } from '../cells/text';
import { daysIn, isDigits, phaseOf, PHASES, saysMinus, saysPlus, tokensOf } from './occasion-words';

/** What the name of a visit says of its place in time. */
export interface Occasion {
  phase: number;
  /** Its words without its numbers. */
  wording: string;
  /** Below zero before an event. */
  count?: number;
  /** The days that one count stands for. */
  unit?: number;
}

export interface OrderedOccasions {
  /** Their times where the names give them, or else their places in the order. */
  values: number[];
  basis: 'names' | 'file';
}

/** More than any count of days within a cycle, so that `cycle 2 day 1` follows `cycle 1 day 28`. */
const CYCLE = 1000;
const MINUTE = 1 / 1440;

function parseOccasion(text: string, isMinus: (word: string) => boolean): Occasion | undefined {
  if (text === '') return { phase: PHASES.baseline, wording: '' };
  const clock = /^(\d\d?)(?::(\d\d)(?::00)?|(?= ?[ap]m)) ?([ap]m)?$/i.exec(text);
  if (clock) {
    const [, hours, minutes = 0, half] = clock;
    const hour = half ? (Number(hours) % 12) + 12 * Number(/p/i.test(half)) : Number(hours);
    return { phase: PHASES.course, wording: ':', count: 60 * hour + Number(minutes), unit: MINUTE };
  }
  const tokens = tokensOf(text).map((token) => token.text);
  const words = tokens.filter((token) => !isDigits(token));
  const numbers = (text.match(/\d+(\.\d+)?/g) ?? []).map(Number);
  const wording = words.join(' ');
  const phase = words.map(phaseOf).find((each) => each !== undefined);
  if (numbers.length === 0) return phase === undefined ? undefined : { phase, wording };

  const units = words.flatMap((word) => (isMinus(word) ? [] : (daysIn(word) ?? [])));
  const sign = words.some(isMinus) ? -1 : 1;
  if (units.length !== numbers.length) {
    const count = sign * numbers.reduce((outer, inner) => outer * CYCLE + inner);
    return { phase: phase ?? PHASES.course, wording, count };
  }
  const unit = units.at(-1)!;
  const size = sum(numbers, (number, i) => number * units[i]) / unit;
  const isBefore = phase !== undefined && phase < PHASES.course;
  return { phase: PHASES.course, wording, count: isBefore ? -size : sign * size, unit };
}

/** Whether some visits count down in the order given, as those before an event do. */
function countDown(occasions: (Occasion | undefined)[], wording: string): boolean {
  const counts = occasions.flatMap((each) => (each?.wording === wording ? (each.count ?? []) : []));
  return counts.length > 1 && pairs(counts).every(([a, b]) => a > b);
}

/** Reads names together, since `m4` is minus four beside `p4`, and four months beside `y1`. */
export function parseOccasions(texts: string[]): (Occasion | undefined)[] {
  const numbered = texts.filter((text) => /\d/.test(text));
  const areHyphensSigns = !numbered.every((text) => /-\d/.test(text));
  const isSign = (word: string): boolean => (word === '-' ? areHyphensSigns : saysMinus(word));
  const plain = texts.map((text) => parseOccasion(text, isSign));
  const others = plain.filter((each) => each?.count !== undefined && each.unit === undefined);
  const hasPlus = others.some((each) => saysPlus(each!.wording));
  const countsDown = (word: string): boolean => others.length > 0 && countDown(plain, word);
  const minus = ['m', 'min', 'n', 'pre', 'before'].filter(
    (word) => (hasPlus && phaseOf(word) === undefined) || countsDown(word),
  );
  return minus.length === 0
    ? plain
    : texts.map((text) => parseOccasion(text, (word) => isSign(word) || minus.includes(word)));
}

/** Counts on one scale, for the visits of one phase; undefined where their names share none. */
function commonCounts(occasions: Occasion[]): number[] | undefined {
  if (occasions.length === 1) return [occasions[0].count ?? 0];
  if (occasions.some(({ count }) => count === undefined)) return undefined;
  if (occasions.every(({ unit, count }) => unit !== undefined || count === 0)) {
    const byUnit = group(occasions, ({ unit }) => unit ?? 1);
    const [usual] = greatest(byUnit, ([, own]) => own.length)!;
    return occasions.map(({ count, unit = usual }) => Number(((count! * unit) / usual).toPrecision(6)));
  }
  const wordingsOf = (sign: number): number =>
    new Set(occasions.filter(({ count }) => Math.sign(count!) === sign).map(({ wording }) => wording)).size;
  return wordingsOf(1) <= 1 && wordingsOf(-1) <= 1 ? occasions.map(({ count }) => count!) : undefined;
}

interface Place {
  /** Among the texts. */
  at: number;
  phase: number;
  count: number;
}

/** The visits whose names place them, in order. */
function placesOf(occasions: (Occasion | undefined)[]): Place[] {
  const known = range(occasions.length).filter((at) => occasions[at]);
  const places = [...group(known, (at) => occasions[at]!.phase)].flatMap(([phase, members]) => {
    const counts = commonCounts(members.map((at) => occasions[at]!));
    const areDistinct = counts && new Set(counts).size === members.length;
    return areDistinct ? members.map((at, i) => ({ at, phase, count: counts[i] })) : [];
  });
  return places.sort((a, b) => a.phase - b.phase || a.count - b.count);
}

function ranksOf(order: number[]): number[] {
  const ranks: number[] = [];
  for (const [rank, at] of order.entries()) ranks[at] = rank;
  return ranks;
}

/** Numbered visits keep their numbers, and a baseline is at 0 unless one of them is. */
function timesOf(places: Place[]): number[] {
  const course = places.filter(({ phase }) => phase === PHASES.course);
  const first = min(course, ({ count }) => count) ?? 1;
  const baseline = first > 0 ? 0 : first - 1;
  const early = places.length - course.length;
  const values: number[] = [];
  for (const [rank, { at, count }] of places.entries())
    values[at] = rank < early ? baseline - (early - 1 - rank) : count;
  return values;
}

export function isAlphabetical(texts: string[]): boolean {
  const rises = (compare: (a: string, b: string) => number): boolean =>
    pairs(texts).every(([a, b]) => compare(a, b) < 0);
  return rises(ascending) || rises((a, b) => ascending(a.toLowerCase(), b.toLowerCase()));
}

/** The last values of a year in months or weeks, and of a day in hours. */
const LAST_OF_CYCLE = [12, 52, 53, 23, 24];

/** Times that rise, fall back once at New Year or midnight, and end before they began. */
export function wrapsAround(values: number[], texts: string[]): boolean {
  const falls = pairs(values).filter(([a, b]) => b < a);
  if (falls.length !== 1 || values.length < 3 || values.at(-1)! >= values[0]) return false;
  const [[top, bottom]] = falls;
  const isClock =
    (top >= 2200 && top <= 2400 && bottom <= 100) || texts.every((text) => /:|\d ?[ap]m$/i.test(text));
  return isClock || (LAST_OF_CYCLE.includes(top) && bottom >= 0 && bottom <= 1);
}

/**
 * Puts named visits in order. Numbers and baselines speak for themselves. For other names `fileOrder` decides,
 * unless it is only the alphabet's or goes against the numbers. Null where neither gives an order.
 */
export function orderOccasions(texts: string[], fileOrder?: number[]): OrderedOccasions | null {
  const places = placesOf(parseOccasions(texts));
  const allPlaced = places.length === texts.length;
  const inFile = fileOrder?.map((at) => texts[at]) ?? [];
  const ofFile = fileOrder && { values: ranksOf(fileOrder), basis: 'file' as const };
  const certain = places.filter(({ phase }) => phase <= PHASES.course);
  if (certain.length === texts.length) {
    const values = timesOf(places);
    const wraps =
      fileOrder &&
      !isAlphabetical(inFile) &&
      wrapsAround(
        fileOrder.map((at) => values[at]),
        inFile,
      );
    return wraps ? ofFile! : { values, basis: 'names' };
  }
  const agrees = ofFile && pairs(certain).every(([a, b]) => ofFile.values[a.at] < ofFile.values[b.at]);
  if (agrees && !(allPlaced && isAlphabetical(inFile))) return ofFile;
  if (!allPlaced && !fileOrder) return null;
  const placed = places.map(({ at }) => at);
  const rest = range(texts.length)
    .filter((at) => !placed.includes(at))
    .sort((a, b) => compareTexts(texts[a], texts[b]));
  return { values: ranksOf([...placed, ...rest]), basis: 'names' };
}
