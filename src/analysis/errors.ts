import { closest, distance } from 'fastest-levenshtein';
import type { Analysis } from './schema';

/** A change to the analysis that the page offers as one click. */
export interface Fix {
  label: string;
  /** Applied with `mergeAnalysis`. */
  change: Analysis;
}

/** A fault of the file or the analysis. Its message says what, where and what to do. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly fixes: Fix[] = [],
  ) {
    super(message);
  }
}

/** ` Did you mean "year"?`, or nothing where no known name is close. */
export function didYouMean(typed: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lower = known.map((name) => name.toLowerCase());
  const nearest = closest(typed.toLowerCase(), lower);
  const isClose = distance(typed.toLowerCase(), nearest) <= Math.max(2, typed.length / 2);
  return isClose ? ` Did you mean "${known[lower.indexOf(nearest)]}"?` : '';
}
