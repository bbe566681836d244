import * as zip from '@zip.js/zip.js/lib/zip-core-custom.js';
import { InputError } from '../../../analysis/errors';
import { chunksOf, pause, type Bytes, type Watch } from '../bytes';
import { damagedPacking, unreadable } from '../faults';

export interface ZipEntry {
  name: string;
  /** Unpacked. */
  size: number;
  bytes: Bytes;
}

const BYTES_BETWEEN_PAUSES = 1 << 21;
const DAMAGE = [
  zip.ERR_BAD_FORMAT,
  zip.ERR_EOCDR_NOT_FOUND,
  zip.ERR_EOCDR_LOCATOR_ZIP64_NOT_FOUND,
  zip.ERR_CENTRAL_DIRECTORY_NOT_FOUND,
  zip.ERR_LOCAL_FILE_HEADER_NOT_FOUND,
  zip.ERR_EXTRAFIELD_ZIP64_NOT_FOUND,
  zip.ERR_INVALID_CRC32,
  zip.ERR_INVALID_UNCOMPRESSED_SIZE,
  zip.ERR_INVALID_COMPRESSED_DATA,
  zip.ERR_ENTRY_DATA_OUT_OF_BOUNDS,
];

function explained(error: unknown): InputError {
  const message = error instanceof Error ? error.message : String(error);
  if (DAMAGE.includes(message)) return damagedPacking('zip or Excel');
  if (message === zip.ERR_ENCRYPTED)
    return new InputError('The zip file has a password. Unpack it, and give the table that is in it.');
  return unreadable('zip or Excel', error);
}

async function* unpack(entry: zip.FileEntry, watch: Watch = {}): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const stop = new AbortController();
  // The failure must end the stream also where it comes before the first byte.
  const written = entry.getData(writable, { signal: stop.signal }).then(
    () => undefined,
    (error: unknown) => {
      void writable.abort(error).catch(() => undefined);
      return explained(error);
    },
  );
  const chunks = chunksOf(readable);
  let done = 0;
  let paused = 0;
  try {
    for (;;) {
      const next = await chunks.next().catch(async (error: unknown) => (await written) ?? explained(error));
      if (next instanceof InputError) throw next;
      if (next.done) break;
      yield next.value;
      done += next.value.length;
      if (done - paused < BYTES_BETWEEN_PAUSES) continue;
      paused = done;
      await pause(watch, done / entry.uncompressedSize);
    }
    const failure = await written;
    if (failure) throw failure;
  } finally {
    stop.abort();
    await chunks.return(undefined);
  }
}

/** The files in an archive. Each is unpacked as a stream, and checked against its size and checksum. */
export async function listZip(file: Blob): Promise<ZipEntry[]> {
  // The library's own workers would be barred by the page's security policy. No name is used as a path.
  const options = { useWebWorkers: false, checkCrc32: true, strictness: 'tolerant' } as const;
  const entries = await new zip.ZipReader(new zip.BlobReader(file), options)
    .getEntries()
    .catch((error: unknown) => Promise.reject(explained(error)));
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => ({
      name: entry.filename.replaceAll('\\', '/').replace(/^\.?\//, ''),
      size: entry.uncompressedSize,
      bytes: (watch) => unpack(entry, watch),
    }));
}
