import type { Fix } from '../../analysis/errors';

export interface Problem {
  message: string;
  fixes: Fix[];
}

/** Whatever was thrown, here or in a worker, as something to show. */
export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error)) return { message: String(error), fixes: [] };
  return { message: error.message, fixes: 'fixes' in error ? (error.fixes as Fix[]) : [] };
}
