import type { FileOptions } from '../../analysis/data-options';
import { parseNumber } from '../cells/numbers';
import { monthNamed, parseTime, type DateRules, type Grain, type Time } from './spellings';
import { parseShortYearsAndParts, parseYearsAndParts, weeksBetween } from './within-years';

/** The times of some texts, which all count the same thing. */
export interface Times {
  grain: Grain;
  values: number[];
  /** The order of day and month was not certain. `isLikely`: only this order gives evenly spaced dates. */
  doubt?: { text: string; dayFirst: boolean; isLikely: boolean };
}

const YEAR = '(1[6-9]\\d\\d|2[01]\\d\\d)';
/** Numbers that spell a date, a month or a quarter, and how to write them out. */
const PACKED: [RegExp, string][] = [
  [new RegExp(`^${YEAR}(\\d\\d)(\\d\\d)$`), '$1-$2-$3'],
  [new RegExp(`^${YEAR}[.,]?(0[1-9]|1[0-2])$`), '$1-$2'],
  [new RegExp(`^${YEAR}[-/.,:_]?([1-4])$`), '$1q$2'],
  [new RegExp(`^${YEAR}\\.([1-9]|1[0-2])$`), '$1-$2'],
  [new RegExp(`^(0?[1-9]|1[0-2])\\.${YEAR}$`), '$2-$1'],
];

function parseAll(texts: string[], parse: (text: string) => Time | null): Times | null {
  const times: Time[] = [];
  for (const text of texts) {
    const time = parse(text);
    if (!time) return null;
    times.push(time);
  }
  const grains = new Set(times.map(({ grain }) => grain));
  if (!grains.has('second'))
    return grains.size === 1 ? { grain: times[0].grain, values: times.map(({ value }) => value) } : null;
  if (times.some(({ grain }) => grain !== 'second' && grain !== 'day')) return null;
  return {
    grain: 'second',
    values: times.map(({ grain, value }) => (grain === 'day' ? value * 86_400 : value)),
  };
}

function asNumber(value: number | undefined): Time | null {
  return value === undefined || Number.isNaN(value) ? null : { grain: 'number', value };
}

function span({ values }: Times): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

/** Two-digit years fall in the century that keeps them together. */
function parseDates(texts: string[], dayFirst: boolean): Times | null {
  const pivots = /\d{4}/.test(texts[0]) ? [60] : [60, 25];
  const [usual, other] = pivots.map((pivot) =>
    parseAll(texts, (text) => parseTime(text, { dayFirst, pivot })),
  );
  return usual && other && span(other) < span(usual) - 2 ? other : usual;
}

/** The longest wait between dates, in shortest waits. */
function unevenness({ values }: Times): number {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const waits = sorted
    .slice(1)
    .map((value, i) => value - sorted[i])
    .sort((a, b) => a - b);
  return waits.length > 0 ? waits.at(-1)! / waits[0] : 1;
}

function parseEitherOrder(texts: string[], order: FileOptions['dates']): Times | null {
  if (order || texts.every((text) => /^\d{4}/.test(text))) return parseDates(texts, order !== 'month-first');
  const dayFirst = parseDates(texts, true);
  const monthFirst = parseDates(texts, false);
  if (!dayFirst || !monthFirst) return dayFirst ?? monthFirst;
  const differing = dayFirst.values.findIndex((value, i) => value !== monthFirst.values[i]);
  const text = texts[differing];
  if (differing < 0 || /^\d+\.\d+\./.test(text)) return dayFirst;
  const a = unevenness(dayFirst);
  const b = unevenness(monthFirst);
  // The first of each month, read the other way, is the first days of January.
  const areFirsts = (times: Times): boolean =>
    span(times) > 27 && texts.every((each) => parseInt(each.split(/\D/)[times === dayFirst ? 0 : 1]) === 1);
  const isDayFirst = areFirsts(dayFirst) || (!areFirsts(monthFirst) && a <= b);
  const chosen = isDayFirst ? dayFirst : monthFirst;
  const isLikely = areFirsts(chosen) || Math.min(a, b) < 1.2 || Math.max(a, b) > 3 * Math.min(a, b);
  return { ...chosen, doubt: { text, dayFirst: isDayFirst, isLikely } };
}

/** `2019/20` and `2019-2020` count by their first year. */
function schoolYear(text: string): Time | null {
  const [, first, second] = /^(\d{4}) ?[-/–] ?(\d\d|\d{4})$/.exec(text) ?? [];
  return (Number(first) + 1) % 100 === Number(second) % 100 ? asNumber(Number(first)) : null;
}

/** `wave 1`, `wave 2`: one wording around a number. */
function parseNumbered(texts: string[]): Times | null {
  const wordings = new Set(texts.map((text) => text.toLowerCase().replace(/\d+(st|nd|rd|th)?|\s/g, '')));
  const areHours = /\d ?[ap]m$/i.test(texts[0]);
  return wordings.size === 1 && !areHours
    ? parseAll(texts, (text) => asNumber(Number(/^\D*(\d{1,15})\D*$/.exec(text)?.[1])))
    : null;
}

/** Two-digit years that run from 98 and 99 into 00. */
function parseShortYears(texts: string[]): Times | null {
  const turnsCentury =
    texts.some((text) => /^9[5-9]$/.test(text)) && texts.some((text) => /^0[0-5]$/.test(text));
  if (!turnsCentury || !texts.every((text) => /^[0-26-9]\d$/.test(text))) return null;
  return { grain: 'number', values: texts.map((text) => Number(text) + (text < '30' ? 2000 : 1900)) };
}

/** `2020-W53` is a week of the ISO calendar, unless that calendar has a week more or less than the file. */
function parseWithinYears(texts: string[], expected?: Grain): Times | null {
  const parts = expected === 'week' ? null : parseYearsAndParts(texts, expected);
  if (parts?.grain !== 'weekOfYear' || expected === parts.grain) return parts;
  const iso = parseDates(texts, true);
  return iso?.grain === 'week' && span(iso) + 1 === weeksBetween(parts.values).length ? iso : parts;
}

/**
 * Reads clean texts as times, all by one rule; null where no rule fits them all. New cases may have too few to
 * show the rule, so they get the grain that is `expected`.
 */
export function readTimes(texts: string[], options: FileOptions = {}, expected?: Grain): Times | null {
  if (texts.length === 0) return null;
  const withinYears = parseWithinYears(texts, expected) ?? parseShortYearsAndParts(texts, expected);
  if (withinYears) return withinYears;
  const rules: DateRules = { dayFirst: true, pivot: 0 };
  for (const [pattern, spelling] of PACKED) {
    const packed = parseAll(texts, (text) =>
      pattern.test(text) ? parseTime(text.replace(pattern, spelling), rules) : null,
    );
    if (packed) return packed;
  }
  return (
    parseShortYears(texts) ??
    parseAll(texts, (text) => asNumber(parseNumber(text, options.decimal ?? '.'))) ??
    parseAll(texts, (text) => asNumber(parseNumber(text, ','))) ??
    parseAll(texts, schoolYear) ??
    parseEitherOrder(texts, options.dates) ??
    parseAll(texts, (text) => asNumber(monthNamed(text)! + 1)) ??
    parseNumbered(texts)
  );
}

/** The text to blame where `readTimes` fails: the first that cannot be read along with those before it. */
export function firstUnreadable(texts: string[], options?: FileOptions): number {
  let readable = 0;
  let unreadable = texts.length;
  while (unreadable - readable > 1) {
    const middle = (readable + unreadable) >> 1;
    if (readTimes(texts.slice(0, middle), options)) readable = middle;
    else unreadable = middle;
  }
  return readable;
}
