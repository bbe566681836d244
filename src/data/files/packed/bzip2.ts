import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { bytesOf, CHUNK, pause, type Watch } from '../bytes';
import { damagedPacking } from '../faults';

export async function* unpackBzip2(file: Blob, watch: Watch): AsyncGenerator<Uint8Array> {
  const unread = [await bytesOf(file)];
  const bits = bitIterator(() => {
    const bytes = unread.pop();
    if (!bytes) throw damagedPacking('bzip2');
    return bytes;
  });
  const ready: Uint8Array[] = [];
  let chunk = new Uint8Array(CHUNK);
  let filled = 0;
  const write = (byte: number): void => {
    chunk[filled++] = byte;
    if (filled < CHUNK) return;
    ready.push(chunk);
    chunk = new Uint8Array(CHUNK);
    filled = 0;
  };
  try {
    while (bits.bytesRead < file.size) {
      // The library keeps its tables on the object that it is called on.
      const decoder = { ...bzip2 };
      const work = new Int32Array(100_000 * decoder.header(bits));
      let checksum: number | null = 0;
      while (checksum !== null) {
        checksum = decoder.decompress(bits, write, work, work.length, checksum);
        yield* ready.splice(0);
        await pause(watch, bits.bytesRead / file.size);
      }
    }
  } catch (error) {
    throw error instanceof Error && error.name === 'Bzip2Error' ? damagedPacking('bzip2') : error;
  }
  yield chunk.subarray(0, filled);
}
