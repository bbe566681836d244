import type { Column } from '../table';
import type { MarkChoice } from './decimal-mark';
import { holdsFlaggedAmounts, withoutFlag } from './flags';
import { labelsNameCategories } from './labels';
import { isUsualMissing } from './missing';
import { parseNumber } from './numbers';
import { clean } from './text';

/** What a column holds, judged from all of its rows. */
export interface Facts extends MarkChoice {
  kind: 'number' | 'text' | 'empty';
  /** By entry. */
  missing: Uint8Array;
  /** By entry; NaN where missing or not a number. */
  numbers: Float64Array;
  /** Entries that are not missing. */
  distinct: number;
  /** Entries that are neither missing nor numbers. */
  words: number;
  /** Every number is an integer. */
  whole: boolean;
  /** The first cell that was read without its flag. */
  flagged?: string;
}

interface MissingRule {
  codes: string[];
  exceptions: string[];
  /** As `file.flags`. */
  flags?: boolean;
}

/** A few words among this many different numbers are strays in a numeric column, not states. */
const MANY_NUMBERS = 20;

export function learnFacts(column: Column, choice: MarkChoice, rule: MissingRule): Facts {
  const missing = new Uint8Array(column.entries);
  const numbers = new Float64Array(column.entries).fill(NaN);
  const codeWords = new Set(
    rule.codes.filter((code) => Number.isNaN(Number(code))).map((code) => code.toLowerCase()),
  );
  const codeNumbers = new Set(rule.codes.map((code) => parseNumber(code, '.')));
  let numeric = 0;
  let words = 0;
  let whole = true;
  let flagged: string | undefined;
  const dropsFlags = rule.flags ?? holdsFlaggedAmounts(column, choice.mark);
  const labelsAreWords = labelsNameCategories(column);
  for (let entry = 0; entry < column.entries; entry++) {
    const typed = clean(column.text(entry));
    const text = dropsFlags ? withoutFlag(typed) : typed;
    if (text !== typed) flagged ??= typed;
    // A value label is no number, whatever it looks like. Its code is.
    const code = column.codes?.get(text);
    const value = code === undefined ? parseNumber(text, choice.mark) : NaN;
    const isWord = Number.isNaN(value);
    const isMissing = isWord
      ? codeWords.has(text.toLowerCase()) || (isUsualMissing(text) && !rule.exceptions.includes(text))
      : codeNumbers.has(value);
    if (isMissing || (code !== undefined && codeNumbers.has(code))) missing[entry] = 1;
    else if (isWord && (code === undefined || labelsAreWords)) {
      words++;
      numbers[entry] = code ?? NaN;
    } else {
      numeric++;
      numbers[entry] = code ?? value;
      whole &&= Number.isInteger(numbers[entry]);
    }
  }
  const isNumeric = words === 0 || (numeric > MANY_NUMBERS && numeric > 4 * words);
  const distinct = numeric + words;
  const kind = isNumeric ? 'number' : 'text';
  return {
    ...choice,
    kind: distinct === 0 ? 'empty' : kind,
    missing,
    numbers,
    distinct,
    words,
    whole,
    flagged,
  };
}
