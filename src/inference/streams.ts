import { Random } from '../math/random';

const PURPOSES = ['search', 'chain', 'subsample', 'evidence', 'folds', 'heldOut'] as const;

/** Every random task has a stream of its own, so no result depends on which worker ran it, or when. */
export function streamFor(seed: number, purpose: (typeof PURPOSES)[number], ...indices: number[]): Random {
  return Random.from(seed, PURPOSES.indexOf(purpose), ...indices);
}
