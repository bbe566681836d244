import type { Analysis } from './schema';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function merge(base: unknown, change: unknown): unknown {
  if (!isRecord(change)) return change;
  const entries = new Map(isRecord(base) ? Object.entries(base) : []);
  for (const [key, value] of Object.entries(change)) {
    if (value === undefined) entries.delete(key);
    else entries.set(key, merge(entries.get(key), value));
  }
  return Object.fromEntries(entries);
}

/** Lays a change over an analysis: objects merge, lists are replaced, and `undefined` removes a key. */
export function mergeAnalysis(base: Analysis, change: Analysis): Analysis {
  return merge(base, change) as Analysis;
}
