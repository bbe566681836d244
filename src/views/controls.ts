import { range } from 'd3-array';
import { didYouMean, InputError } from '../analysis/errors';

export type OptionValue = string | number | boolean;
export type Options = Record<string, OptionValue>;

export type Control = { key: string; label: string } & (
  | { kind: 'choice'; initial: string; options: { value: string; label: string }[] }
  | { kind: 'number'; initial: number; min: number; max: number }
  | { kind: 'toggle'; initial: boolean }
  | { kind: 'text'; initial: string }
);

/** A choice among values, each with its label or on its own. The first is chosen unless told. */
export function choice(
  key: string,
  label: string,
  items: (string | string[])[] | Record<string, string>,
  initial?: string,
): Control {
  const list = Array.isArray(items) ? items : Object.entries(items);
  const options = list
    .map((item) => [item].flat())
    .map(([value, words = value]) => ({ value, label: words }));
  return { kind: 'choice', key, label, initial: initial ?? options[0].value, options };
}

/** No control where there is nothing to choose. */
export function choiceOfSeveral(key: string, label: string, items: (string | string[])[]): Control[] {
  return items.length > 1 ? [choice(key, label, items)] : [];
}

export function countControl(key: string, label: string, initial: number, max: number): Control {
  return { kind: 'number', key, label, initial, min: 1, max };
}

/** The place of a value among those on offer. An analysis or a flag may name any other. */
export function placeAmong(value: OptionValue, offered: string[], refusal: string): number {
  const place = offered.indexOf(String(value));
  if (place < 0) throw new InputError(refusal + didYouMean(String(value), offered));
  return place;
}

/** Splits typed text at commas, but not at those within a known name. */
export function splitNames(text: OptionValue, known: Set<string>): string[] {
  const pieces = String(text).split(',');
  const names: string[] = [];
  while (pieces.length > 0) {
    const length =
      range(pieces.length, 1, -1).find((end) => known.has(pieces.slice(0, end).join(',').trim())) ?? 1;
    names.push(pieces.splice(0, length).join(',').trim());
  }
  return names.filter(Boolean);
}

/** On the page of one unit. */
export const chosenUnit = ({ unit = 0 }: Options): number => Number(unit);
