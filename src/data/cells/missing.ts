import { range } from 'd3-array';
import type { Analysis } from '../../analysis/schema';
import { clean } from './text';

/** As R, Python, SQL, Stata, SAS, Excel, TraMineR and statistical offices write it. */
const USUAL =
  /^(|na|n\/a|n\.a\.?|<na>|nan|nat|null|\\n|missing|\(blank\)|\.+|\.[a-z]|…|[-–—]+|[?*%:]|#n\/a|#nv|#(null|div\/0|value|num|ref|spill|calc)!|#name\?)$/i;

export function isUsualMissing(text: string): boolean {
  return USUAL.test(text);
}

/** As surveys code refusals and unknowns: -1 to -9, 8 and 9, and -99, 98, 999.9, -888 and their like. */
const CODES = new Set([
  ...range(-9, 0),
  8,
  9,
  ...range(2, 10)
    .flatMap((digits) => [
      ...['6', '7', '8'].flatMap((last) => [last.repeat(digits), last.padStart(digits, '9')]),
      ...['', '.9', '.99'].map((tail) => '9'.repeat(digits) + tail),
    ])
    .flatMap((code) => [Number(code), -Number(code)]),
]);

export function looksLikeCode(value: number): boolean {
  return CODES.has(value);
}

/** A whole label, in the languages of the large household panels. */
const NO_ANSWER =
  /^(unknown|refus(ed?|al|é)|(don.?t|do not|does not) (know|apply)|dk|no (answer|response|data)|(item )?non.?response|not (applicable|available|stated|known|asked|answered|ascertained)|inapplicable|prefer not to (say|answer)|(valid|legitimate) skip|k\.? ?a\.?|keine angabe|wei(ß|ss) nicht|trifft nicht zu|verweigert|ne sait pas|no (sabe|contesta)|weet niet|n\.?d\.?|x{2,}|\?+)$/i;

/** Words that stand for no answer, also after the code that some surveys put first: `[-1] refused`. */
export function saysMissing(text: string): boolean {
  const words = text.replace(/^[[(]?-?\d+[\]).:]? +| \(-?\d+\)$/g, '');
  return (
    [words, ...words.split(/ ?[/,] ?| or /)].some((part) => NO_ANSWER.test(part)) || /^missing\b/i.test(words)
  );
}

/** The user's own codes for one column. */
export function missingCodes({ missing = [] }: Analysis, column: string): string[] {
  return missing.flatMap((item) => {
    if (typeof item !== 'object') return [clean(String(item))];
    return item.columns.includes(column) ? [clean(String(item.code))] : [];
  });
}
