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

/** A fault that other roles for the columns may mend, so that a guess can be to blame. */
export class RoleError extends InputError {}

/** A fault of one unit, raised where ids are unknown. Its message goes on from `Unit "1042" `. */
export class UnitError extends InputError {
  constructor(
    readonly unit: number,
    message: string,
    fixes: Fix[] = [],
  ) {
    super(message, fixes);
  }
}

/** What a run that the user cancelled ends with. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
  override readonly message = 'Cancelled.';
}

/** ` Did you mean "year"?`, or nothing where no known name is close. */
export function didYouMean(typed: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lower = known.map((name) => name.toLowerCase());
  const nearest = closest(typed.toLowerCase(), lower);
  const isClose = distance(typed.toLowerCase(), nearest) <= Math.max(2, typed.length / 2);
  return isClose ? ` Did you mean "${known[lower.indexOf(nearest)]}"?` : '';
}
