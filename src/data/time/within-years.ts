import { extent, range } from 'd3-array';
import { WEEK_NUMBERS, type Grain } from './spellings';

/** Weeks or months that are numbered within their years. */
interface Parts {
  grain: Grain;
  values: number[];
}

const YEAR_AND_PART = /^((?:19|20)\d\d)(?:([-_./ ]?(?:w|wk|week|kw)[-_. ]?|[-_./ ])(\d\d?)|(\d\d))$/i;

/** Most have the next one, two or four steps on, as periods do and other numbers of that look do not. */
function mostlyAdjoin(values: number[]): boolean {
  const all = new Set(values);
  return [1, 2, 4].some(
    (step) => 2 * [...all].filter((value) => all.has(value + step)).length >= all.size - 1,
  );
}

/** `201845`, `2018_45` or `1997.47`. Weeks are told from months by a number above 12, or by the fit's `expected`. */
export function parseYearsAndParts(texts: string[], expected?: Grain): Parts | null {
  const found: RegExpExecArray[] = [];
  for (const text of texts) {
    const match = YEAR_AND_PART.exec(text);
    if (!match) return null;
    found.push(match);
  }
  // Stored as a number, 1997.10 has lost the zero that 1997.01 has kept.
  const lostZeros = found.some(([, , mark, part]) => mark === '.' && part.startsWith('0'));
  const parts = found.map(([, , , marked, packed]) =>
    Number(packed ?? (lostZeros ? marked.padEnd(2, '0') : marked)),
  );
  const [least, most] = extent(parts) as number[];
  // One number above 12 may be a mistyped month.
  const passDecember = least > 12 || most >= 52 || new Set(parts.filter((part) => part > 12)).size > 2;
  const areWeeks = expected === 'weekOfYear' || passDecember || /w/i.test(texts[0]);
  if (most >= WEEK_NUMBERS || !(areWeeks || (lostZeros && least > 0 && most <= 12))) return null;
  const values = found.map(([, year], i) =>
    areWeeks ? Number(year) * WEEK_NUMBERS + parts[i] : Number(year) * 12 + parts[i] - 1,
  );
  const grain = areWeeks ? 'weekOfYear' : 'month';
  return grain === expected || mostlyAdjoin(values) ? { grain, values } : null;
}

/** `1812` and `1901` are December and January, and `1852` is a week, where the numbers go on from one to the other. */
export function parseShortYearsAndParts(texts: string[], expected?: Grain): Parts | null {
  if (!texts.every((text) => /^\d\d(0[1-9]|[1-4]\d|5[0-3])$/.test(text))) return null;
  const years = texts.map((text) => Number(text.slice(0, 2))).map((year) => year + (year < 60 ? 2000 : 1900));
  const parts = texts.map((text) => Number(text.slice(2)));
  const areWeeks = expected === 'weekOfYear' || parts.some((part) => part > 12);
  const valueOf = (year: number, part: number): number =>
    areWeeks ? year * WEEK_NUMBERS + part : year * 12 + part - 1;
  const values = years.map((year, i) => valueOf(year, parts[i]));
  const all = new Set(values);
  const turnsYear = years.some(
    (year, i) => parts[i] === (areWeeks ? 52 : 12) && all.has(valueOf(year + 1, 1)),
  );
  const grain = areWeeks ? 'weekOfYear' : 'month';
  return expected === grain || (turnsYear && mostlyAdjoin(values)) ? { grain, values } : null;
}

/** All weeks from the first to the last. A year has a week 0 or 53 only where the file has it. */
export function weeksBetween(values: number[]): number[] {
  const present = new Set(values);
  const [first, last] = extent(values) as number[];
  return range(first, last + 1).filter((value) => {
    const week = value % WEEK_NUMBERS;
    return present.has(value) || (week >= 1 && week <= 52);
  });
}
