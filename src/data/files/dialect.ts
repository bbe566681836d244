import Papa from 'papaparse';

export interface Dialect {
  /** A space stands for any run of blanks. */
  separator: string;
  quote: string;
}

const SEPARATORS = ['\t', ';', ',', '|'];
const SAMPLED_LINES = 200;

export function splitOnBlanks(line: string): string[] {
  return Array.from(line.matchAll(/"((?:[^"]|"")*)"(?=\s|$)|\S+/g), ([whole, quoted]) =>
    quoted === undefined ? whole : quoted.replaceAll('""', '"'),
  );
}

interface Cut {
  separator: string;
  /** Up to 2: the share of lines that it cuts, and of those that it cuts into the usual number of cells. */
  merit: number;
  /** The line at which the table would begin. */
  from: number;
}

function judge(separator: string, records: string[][]): Cut {
  const lengths = records.map((record) => record.length);
  const cut = lengths.filter((length) => length > 1);
  if (cut.length * 2 < lengths.length || cut.length === 0) return { separator, merit: 0, from: Infinity };
  const usual = cut.toSorted((a, b) => a - b)[cut.length >> 1];
  const even = cut.filter((length) => length === usual).length;
  const strayQuotes = records.filter((record) => record.some((cell) => /^[^"]*"$/.test(cell))).length;
  const middle = lengths.findIndex((length, line) => length > 1 && line >= lengths.length >> 1);
  const from = lengths.lastIndexOf(1, middle) + 1;
  return { separator, merit: (cut.length + even - 2 * strayQuotes) / lengths.length, from };
}

/** A header of one name above numbers such as `3,5`, or above strings of states, is a single column. */
function isOneColumn(lines: string[], separator: string): boolean {
  if (/[\s,;|]/.test(lines[0].trim()) || lines.length < 2) return false;
  const body = lines.slice(1);
  if (separator === ',') return body.every((line) => /^[-+]?[\d.]+(,\d+)?$/.test(line.trim()));
  return separator === ' ' && new Set(splitOnBlanks(body[0])).size < splitOnBlanks(body[0]).length;
}

export function detectDialect(sample: string, given?: string): Dialect {
  const lines = sample
    .split('\n', SAMPLED_LINES)
    .filter((line, i, all) => line.trim() !== '' && !(i > 1 && i === all.length - 1));
  const singleQuoted = lines.filter((line) => /(^|[\t;,|])'[^']*'([\t;,|]|$)/.test(line)).length;
  const quote = singleQuoted * 2 > lines.length && !sample.includes('"') ? "'" : '"';
  const declared = given ?? /^"?sep=(.)/i.exec(sample)?.[1];
  if (declared) return { separator: declared, quote };

  const text = lines.join('\n');
  const cuts = SEPARATORS.map((delimiter) =>
    judge(delimiter, Papa.parse<string[]>(text, { delimiter, quoteChar: quote, newline: '\n' }).data),
  );
  // Blanks also stand inside texts, so they count only where nothing else cuts, or only decimal commas do.
  const blanks = judge(' ', lines.map(splitOnBlanks));
  const rivals = cuts.filter(
    ({ separator, merit, from }) =>
      merit > 0 && !(separator === ',' && from > blanks.from && /\d,\d+ +\S/.test(text)),
  );
  if (blanks.merit > 1.4 && rivals.length === 0) cuts.push(blanks);
  // What also cuts the header beats what stands only inside the cells below it.
  const earliest = Math.min(...cuts.map(({ from }) => from));
  let separator = ',';
  let best = 0;
  for (const cut of cuts) {
    const score = cut.merit && cut.merit + (cut.from === earliest ? 0.7 : 0);
    if (score > (best && best + 0.2)) [separator, best] = [cut.separator, score];
  }
  return { separator: lines.length > 0 && isOneColumn(lines, separator) ? '\t' : separator, quote };
}
