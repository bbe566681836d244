import { z } from '../../analysis/zod';
import type { Run } from '../../inference/run';
import type { Appearance } from '../../views/appearance';
import { fromVersion1 } from './from-version-1';

export const PROJECT_FORMAT = 'panelmix-project';
export const ENTRIES = { manifest: 'manifest.json', run: 'run.json', data: 'data' };

/**
 * The first brings the content of `run.json` from version 1 to 2, and so on. A change to what is stored, or to the
 * layout of any model's state, needs one here and new fixtures beside the old.
 */
export const MIGRATIONS: ((stored: unknown) => unknown)[] = [fromVersion1];
export const PROJECT_VERSION = MIGRATIONS.length + 1;

/** What every version's manifest holds. */
export const headerSchema = z.object({
  format: z.literal(PROJECT_FORMAT),
  version: z.int().min(1),
  /** The release of panelmix. */
  writtenBy: z.string(),
});

export const manifestSchema = headerSchema.extend({
  entries: z.array(z.object({ name: z.string(), size: z.int(), crc32: z.int() })),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** The content of `run.json`. */
export interface StoredRun {
  run: Omit<Run, 'id' | 'dataset'>;
  /** One for each fit. */
  appearances: Appearance[];
}

export interface Project extends StoredRun {
  /** The file that was fitted, byte for byte. */
  data: Blob | null;
}
