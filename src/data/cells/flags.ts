import type { Column } from '../table';
import { parseNumber, type DecimalMark } from './numbers';
import { clean } from './text';

/** As statistical offices mark a value as provisional, estimated or a break: `49.1 p`, `49.1 (e)`, `49.1*`, `: c`. */
const FLAGGED =
  /^(:|[-−]?\d[\d.,' ]*?)(?: [bcdefinprsuz]{1,3}| [A-FP]| ?\([a-zA-Z]{1,3}\)| ?\[[a-zA-Z]{1,3}\]| ?[*†]+)$/;
const SAMPLED_ENTRIES = 300;
/** Whole numbers that are fewer and smaller may be states, such as `2` and `2 b`. */
const MANY_VALUES = 20;

export function withoutFlag(text: string): string {
  return FLAGGED.exec(text)?.[1] ?? text;
}

export function holdsFlaggedAmounts(column: Column, mark: DecimalMark): boolean {
  const texts = Array.from({ length: Math.min(column.entries, SAMPLED_ENTRIES) }, (_, entry) =>
    withoutFlag(clean(column.text(entry))),
  );
  const numbers = texts.map((text) => parseNumber(text, mark)).filter(Number.isFinite);
  const areAmounts =
    numbers.length > MANY_VALUES || numbers.some((each) => !Number.isInteger(each) || each > 99);
  const areAbsent = texts.every((text) => text === ':');
  return !column.codes && (areAbsent || (areAmounts && 2 * numbers.length >= texts.length));
}
