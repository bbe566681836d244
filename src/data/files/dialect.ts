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

/** The share of lines that it cuts, with a bonus for cutting them evenly and for cutting the first of them. */
function merit(records: string[][]): number {
  const lengths = records.map((record) => record.length);
  const cut = lengths.filter((length) => length > 1);
  if (cut.length * 2 < lengths.length || cut.length === 0) return 0;
  const usual = cut.toSorted((a, b) => a - b)[cut.length >> 1];
  const even = cut.filter((length) => length === usual).length;
  const strayQuotes = records.filter((record) => record.some((cell) => /^[^"]*"$/.test(cell))).length;
  return (
    (cut.length + even - 2 * strayQuotes) / lengths.length +
    (lengths[0] >= usual - 1 && lengths[0] > 1 ? 0.5 : 0)
  );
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

  let [separator, best] = [',', 0];
  const text = lines.join('\n');
  for (const delimiter of SEPARATORS) {
    const score = merit(Papa.parse<string[]>(text, { delimiter, quoteChar: quote, newline: '\n' }).data);
    // Commas also stand inside numbers, so they must do clearly better than a tab or a semicolon.
    if (score > (best && best + 0.2)) [separator, best] = [delimiter, score];
  }
  if (merit(lines.map(splitOnBlanks)) > Math.max(best + 0.4, 1.4) && (best === 0 || /\d,\d+ /.test(text)))
    separator = ' ';
  return { separator: lines.length > 0 && isOneColumn(lines, separator) ? '\t' : separator, quote };
}
