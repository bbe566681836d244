import CRC32 from 'crc-32';
import { version } from '../../../package.json';
import type { Run } from '../../inference/run';
import type { Appearance } from '../../views/appearance';
import { bytesOf, zipOf, type NamedBytes } from '../zip';
import { ENTRIES, PROJECT_FORMAT, PROJECT_VERSION, type Manifest, type StoredRun } from './format';
import { toTypedJson } from './typed-json';

/** A fixed date, so that the same work gives the same bytes. */
const UNDATED = new Date(2000, 0, 1);

/** A zip of a manifest, the run as JSON with its arrays beside it and, if it is given, the data file. */
export async function writeProject(
  { id, dataset, ...run }: Run,
  appearances: Appearance[],
  data: Uint8Array | null,
): Promise<Blob> {
  const arrays: NamedBytes[] = [];
  const json = toTypedJson({ run, appearances } satisfies StoredRun, (bytes) => {
    const name = `arrays/${arrays.length}.bin`;
    arrays.push({ name, bytes });
    return name;
  });
  const entries = [
    { name: ENTRIES.run, bytes: await bytesOf(json) },
    ...arrays,
    ...(data ? [{ name: ENTRIES.data, bytes: data }] : []),
  ];
  const manifest: Manifest = {
    format: PROJECT_FORMAT,
    version: PROJECT_VERSION,
    writtenBy: version,
    entries: entries.map(({ name, bytes }) => ({ name, size: bytes.length, crc32: CRC32.buf(bytes) >>> 0 })),
  };
  return zipOf(
    [{ name: ENTRIES.manifest, bytes: await bytesOf(JSON.stringify(manifest)) }, ...entries],
    UNDATED,
  );
}
