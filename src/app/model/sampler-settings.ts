import type { Setting } from '../../models/setting';

function count(key: string, label: string, help: string, min: number): Setting {
  return { kind: 'number', section: 'sampler', path: `sampler.${key}`, label, help, min, whole: true };
}

export const SAMPLER_SETTINGS: Setting[] = [
  count('chains', 'Chains', 'Independent runs of the sampler. The verdict checks that they agree.', 1),
  count('warmup', 'Warm-up', 'Sweeps of each chain that are thrown away while it settles.', 0),
  count('draws', 'Draws', 'Kept from each chain. Left empty, the run goes on until it has converged.', 4),
  count('thin', 'Thinning', 'Sweeps for each draw that is kept.', 1),
  count('maxSweeps', 'Most sweeps', 'Where a chain stops even if it has not converged.', 1),
  count('search', 'Search effort', 'How hard each chain looks for the best solution before it starts.', 0),
  count('seed', 'Seed', 'The same seed gives the same result.', 0),
];
