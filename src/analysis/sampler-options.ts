import { z } from './zod';

const count = (least: number, most: number): z.ZodOptional<z.ZodInt> =>
  z.int().min(least).max(most).optional();

export const samplerSchema = z.strictObject({
  chains: count(1, 64).describe('Independent chains.'),
  warmup: count(0, 1e8).describe('Sweeps of each chain before any is kept.'),
  draws: count(4, 1e7).describe('Draws kept from each chain. Giving it turns off the automatic run length.'),
  thin: count(1, 1e6).describe('Sweeps for each kept draw.'),
  seed: count(0, 2 ** 32 - 1).describe('The same seed gives the same result.'),
  maxSweeps: count(1, 1e13).describe(
    'A chain doubles in length until it has converged, up to this many sweeps.',
  ),
  search: count(0, 1024).describe(
    'The effort of the search for the best mode. 0 starts each chain at random.',
  ),
  longer: count(0, 20).describe('Further doublings, one for each press of "Run longer".'),
});

export type SamplerSettings = Required<z.infer<typeof samplerSchema>>;

const DEFAULT_DRAWS = 1000;
const AUTOMATIC_GROWTH = 32;

export function completeSampler(given: z.infer<typeof samplerSchema> = {}): SamplerSettings {
  const {
    chains = 4,
    warmup = 500,
    draws = DEFAULT_DRAWS,
    thin = 1,
    seed = 1,
    search = 1,
    longer = 0,
  } = given;
  const growth = given.draws === undefined ? AUTOMATIC_GROWTH : 1;
  return {
    chains,
    warmup,
    draws,
    thin,
    seed,
    maxSweeps: given.maxSweeps ?? draws * thin * growth,
    search,
    longer,
  };
}
