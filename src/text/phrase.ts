import { quote } from './wording';

/** A piece of a sentence whose words depend on who reads it. */
export type Mention =
  /** A unit's id. */
  | { unit: string }
  /** A value that belongs to one unit. */
  | { value: string };

/** A sentence as plain data, worded when it is shown. */
export type Phrase = string | (string | Mention)[];

export interface Audience {
  /** Nothing that tells of a single unit may be shown. */
  withholdsUnits?: boolean;
}

export const WITHHELD = '(withheld)';

/** A template tag: phrase`Unit ${{ unit: id }} has no time.` */
export function phrase(texts: TemplateStringsArray, ...values: (Phrase | Mention | number)[]): Phrase {
  return texts
    .flatMap((text, at) => [text, values[at] ?? ''].flat())
    .map((part) => (typeof part === 'number' ? String(part) : part))
    .filter((part) => part !== '');
}

function wordMention(mention: Mention, { withholdsUnits }: Audience): string {
  if (withholdsUnits) return WITHHELD;
  return 'unit' in mention ? quote(mention.unit) : mention.value;
}

export function worded(sentence: Phrase, audience: Audience = {}): string {
  if (typeof sentence === 'string') return sentence;
  return sentence.map((part) => (typeof part === 'string' ? part : wordMention(part, audience))).join('');
}
