/** What a time counts: months since the year 0, days since 1970 and so on. A `number` is whatever the file counts. */
export type Grain =
  'number' | 'year' | 'half' | 'quarter' | 'month' | 'week' | 'weekOfYear' | 'weekday' | 'day' | 'second';

export interface Time {
  grain: Grain;
  value: number;
}

export interface DateRules {
  dayFirst: boolean;
  /** Two-digit years below it are 20xx. */
  pivot: number;
}

export const DAY = 86_400_000;
/** A `weekOfYear` is numbered from 0 to 53 within its year. */
export const WEEK_NUMBERS = 54;

/** English, German, French, Spanish, Italian, Dutch and Portuguese, without accents. */
const MONTHS = [
  'jan|january|januar|janner|janv|janvier|ene|enero|gen|gennaio|januari|janeiro',
  'feb|february|februar|fev|fevr|fevrier|febrero|febbraio|februari|fevereiro',
  'mar|march|marz|mrz|mars|marzo|mrt|maart|marco',
  'apr|april|avr|avril|abr|abril|aprile',
  'may|mai|mayo|mag|maggio|mei|maio',
  'jun|june|juni|juin|junio|giu|giugno|junho',
  'jul|july|juli|juil|juillet|julio|lug|luglio|julho',
  'aug|august|aout|ago|agosto|augustus',
  'sep|sept|september|septembre|septiembre|set|settembre|setembro',
  'oct|october|okt|oktober|octobre|octubre|ott|ottobre|out|outubro',
  'nov|november|novembre|noviembre|novembro',
  'dec|december|dez|dezember|decembre|dic|diciembre|dicembre|dezembro',
];
const MONTH_OF_NAME = new Map(
  MONTHS.flatMap((names, month) => names.split('|').map((name) => [name, month])),
);
const PARTS_OF_YEAR = new Map<string, [Grain, number]>([
  ['q', ['quarter', 4]],
  ['t', ['quarter', 4]],
  ['m', ['month', 12]],
  ['h', ['half', 2]],
  ['s', ['half', 2]],
]);
const CLOCK = /[t ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?\d\d)?$/;

function plain(text: string): string {
  return text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
}

/** From 0; undefined for any other word. */
export function monthNamed(text: string): number | undefined {
  return MONTH_OF_NAME.get(plain(text).replace(/\.$/, ''));
}

function day(year: number, month: number, date: number): Time | null {
  const value = Date.UTC(year, month - 1, date) / DAY;
  const isReal = month >= 1 && month <= 12 && year >= 1000 && new Date(value * DAY).getUTCDate() === date;
  return isReal ? { grain: 'day', value } : null;
}

function partOfYear(letter: string, year: number, part: number): Time | null {
  if (letter === 'w') {
    // The first ISO week holds 4 January, and day 0 is a Thursday.
    const first = Math.floor((Date.UTC(year, 0, 4) / DAY + 3) / 7);
    return part >= 1 && part <= 53 ? { grain: 'week', value: first + part - 1 } : null;
  }
  const [grain, parts] = PARTS_OF_YEAR.get(letter) ?? [];
  return grain && parts && part >= 1 && part <= parts ? { grain, value: year * parts + part - 1 } : null;
}

/** A four-digit year, a small number, a month's name or a single letter. */
function shapeOf(token: string): string {
  if (/^\d{4}$/.test(token)) return 'Y';
  if (/^\d\d?$/.test(token)) return 'n';
  if (MONTH_OF_NAME.has(token)) return 'M';
  return token.length === 1 ? 'L' : '?';
}

function parseDate(text: string, { dayFirst, pivot }: DateRules): Time | null {
  const tokens =
    text
      .replace(/(?<=\d)(st|nd|rd|th)\b|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |\b(of|de)\b/g, '')
      .replace(/quarter|qtr/, 'q')
      .replace(/week|wk/, 'w')
      .match(/\d+|[a-z]+/g) ?? [];
  const shape = tokens.map(shapeOf).join('');
  const [a, b, c] = tokens.map((token) =>
    MONTH_OF_NAME.has(token) ? MONTH_OF_NAME.get(token)! + 1 : Number(token),
  );
  const year = (value: number): number => (value >= 100 ? value : value + (value < pivot ? 2000 : 1900));
  switch (shape) {
    case 'Ynn':
    case 'YMn':
      return day(a, b, c);
    case 'nnY':
    case 'nnn':
      return dayFirst ? day(year(c), b, a) : day(year(c), a, b);
    case 'nMY':
    case 'nMn':
      return day(year(c), b, a);
    case 'MnY':
    case 'Mnn':
      return day(year(c), a, b);
    case 'Yn':
    case 'YM':
    case 'nM':
      return partOfYear('m', year(a), b);
    case 'nY':
    case 'MY':
    case 'Mn':
      return partOfYear('m', year(b), a);
    case 'YLn':
    case 'nLn':
      if (tokens[0]!.length > 1) return partOfYear(tokens[1], year(a), c);
      return tokens[2].length > 1 ? partOfYear(tokens[1], year(c), a) : null;
    case 'LnY':
    case 'Lnn':
      return tokens[2].length > 1 ? partOfYear(tokens[0]!, year(c), b) : null;
    case 'nLY':
      return partOfYear(tokens[1], c, a);
    default:
      return null;
  }
}

/** A quarter, month, week, date or moment in any usual spelling. A plain number is none of them. */
export function parseTime(typed: string, rules: DateRules): Time | null {
  if (typed.length > 40) return null;
  const text = plain(typed);
  const clock = CLOCK.exec(text);
  const date = parseDate(clock ? text.slice(0, clock.index) : text, rules);
  if (!clock || date?.grain !== 'day') return date;
  const [, hours, minutes, seconds = '0', half] = clock;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  return {
    grain: 'second',
    value: date.value * 86_400 + hour * 3600 + Number(minutes) * 60 + Number(seconds),
  };
}

export function formatTime({ grain, value }: Time): string {
  const iso = (days: number, length = 10): string =>
    new Date(Math.round(days * DAY)).toISOString().slice(0, length);
  switch (grain) {
    case 'half':
      return `${Math.floor(value / 2)}H${(value % 2) + 1}`;
    case 'quarter':
      return `${Math.floor(value / 4)}Q${(value % 4) + 1}`;
    case 'month':
      return `${Math.floor(value / 12)}-${String((value % 12) + 1).padStart(2, '0')}`;
    case 'week':
      return iso(value * 7 - 3);
    case 'weekOfYear':
      return `${Math.floor(value / WEEK_NUMBERS)}-W${String(value % WEEK_NUMBERS).padStart(2, '0')}`;
    case 'weekday':
      return iso(value + 2 * Math.floor(value / 5) - 3);
    case 'day':
      return iso(value);
    case 'second':
      return iso(value / 86_400, 19).replace('T', ' ');
    default:
      return String(Number(value.toPrecision(12)));
  }
}
