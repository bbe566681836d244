/** A label as a count of its calendar's smallest periods, and back. */
interface Spelling {
  pattern: RegExp;
  perYear: number;
  write(year: number, part: number, separator: string): string;
}

const SPELLINGS: Spelling[] = [
  { pattern: /^(-?\d+)$/, perYear: 1, write: String },
  { pattern: /^(\d{4})([ -]?Q)([1-4])$/i, perYear: 4, write: (year, part, mark) => `${year}${mark}${part}` },
  {
    pattern: /^(\d{4})([-M])(\d\d)$/i,
    perYear: 12,
    write: (year, part, mark) => `${year}${mark}${String(part).padStart(2, '0')}`,
  },
];

/** The label of a place on the calendar. Past its end, years, quarters and months go on; anything else is "last + 2". */
export function periodLabel(periods: string[], period: number): string {
  const ahead = period - periods.length + 1;
  if (ahead <= 0) return periods[period];
  for (const { pattern, perYear, write } of SPELLINGS) {
    const [before, last] = periods.slice(-2).map((label) => pattern.exec(label));
    if (!before || !last) continue;
    const [from, to] = [before, last].map(
      ([, year, , part = '1']) => Number(year) * perYear + Number(part) - 1,
    );
    const count = to + ahead * (to - from);
    return write(Math.floor(count / perYear), (count % perYear) + 1, last[2]);
  }
  return `${periods.at(-1)} + ${ahead}`;
}
