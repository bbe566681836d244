import { isRecord, mergeAnalysis } from './merge';
import type { Analysis } from './schema';

/** The value at a path such as `prior.stay`. */
export function valueAt(analysis: Analysis, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((value, key) => (isRecord(value) ? value[key] : undefined), analysis);
}

/** The change that sets a path, or removes it if the value is `undefined`. */
export function changeAt(path: string, value: unknown): Analysis {
  return path.split('.').reduceRight((inner, key) => ({ [key]: inner }), value) as Analysis;
}

export function withoutKey<Given extends Analysis>(analysis: Given, path: string): Given {
  return mergeAnalysis(analysis, changeAt(path, undefined)) as Given;
}

/** What a change sets, path by path. The value of a key that it removes is undefined. */
export function entriesOf(change: unknown, above: string[] = []): [string, unknown][] {
  if (isRecord(change))
    return Object.entries(change).flatMap(([key, inner]) => entriesOf(inner, [...above, key]));
  return [[above.join('.'), change]];
}
