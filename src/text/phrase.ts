import { capitalised, listed, quote } from './wording';

/** A publication. */
export interface Work {
  /** As a citation names them. */
  authors: string;
  year: number;
  /** Its entry in a list of references. */
  reference: string;
}

/** A piece of a sentence whose words depend on who reads it. */
export type Mention =
  /** A unit's id. */
  | { unit: string }
  /** A value that belongs to one unit. */
  | { value: string }
  /** Counted from 1. `opens` the sentence. */
  | { clusters: number[]; wave?: number; opens?: true }
  /** "Stephens 2000" or, as part of the sentence, "Stephens (2000)". */
  | { work: Work; isNarrative?: true };

/** A sentence as plain data, worded when it is shown. */
export type Phrase = string | (string | Mention)[];

export interface Audience {
  /** Nothing that tells of a single unit may be shown. */
  withholdsUnits?: boolean;
  /** The user's own name for a cluster, if it has one. */
  clusterName?(cluster: number, wave?: number): string | undefined;
}

export const WITHHELD = '(withheld)';

/** A template tag: phrase`Unit ${{ unit: id }} has no time.` */
export function phrase(texts: TemplateStringsArray, ...values: (Phrase | Mention | number)[]): Phrase {
  return texts
    .flatMap((text, at) => [text, values[at] ?? ''].flat())
    .map((part) => (typeof part === 'number' ? String(part) : part))
    .filter((part) => part !== '');
}

/** What stands in a list of sentences: one that does not apply is left false. */
export type Sentence = Phrase | false | undefined;

export function joined(sentences: Sentence[], separator = ' '): Phrase {
  return sentences.flatMap((sentence) => (sentence ? [separator, sentence].flat() : [])).slice(1);
}

function wordClusters(
  { clusters, wave, opens }: Extract<Mention, { clusters: number[] }>,
  { clusterName }: Audience,
): string {
  const names = clusters.map((cluster) => clusterName?.(cluster, wave));
  const words = names.some(Boolean)
    ? listed(names.map((name, k) => (name ? `“${name}”` : `cluster ${clusters[k]}`)))
    : `${clusters.length > 1 ? 'clusters' : 'cluster'} ${listed(clusters)}`;
  return opens ? capitalised(words) : words;
}

function wordMention(mention: Mention, audience: Audience): string {
  if ('clusters' in mention) return wordClusters(mention, audience);
  if ('work' in mention) {
    const { authors, year } = mention.work;
    return mention.isNarrative ? `${authors} (${year})` : `${authors} ${year}`;
  }
  if (audience.withholdsUnits) return WITHHELD;
  return 'unit' in mention ? quote(mention.unit) : mention.value;
}

export function worded(sentence: Phrase, audience: Audience = {}): string {
  if (typeof sentence === 'string') return sentence;
  return sentence.map((part) => (typeof part === 'string' ? part : wordMention(part, audience))).join('');
}

/** The references of the works that a text cites, in alphabetical order. */
export function referencesOf(text: Phrase): string[] {
  const works = [text]
    .flat()
    .flatMap((part) => (typeof part === 'object' && 'work' in part ? part.work : []));
  return [...new Set(works.map(({ reference }) => reference))].sort();
}
