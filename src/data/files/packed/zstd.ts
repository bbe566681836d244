import { Decompress } from 'fzstd';
import { slices, type Watch } from '../bytes';
import { damagedPacking, isDecoderFault, unreadable } from '../faults';

/** Four bytes can stand for 128 kB, so this bounds what one step can allocate. */
const PACKED_CHUNK = 1 << 13;

export async function* unpackZstd(file: Blob, watch: Watch): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Decompress((chunk) => ready.push(chunk));
  let packed = 0;
  for await (const chunk of slices(file, watch, PACKED_CHUNK)) {
    packed += chunk.length;
    try {
      stream.push(chunk, packed === file.size);
    } catch (error) {
      throw isDecoderFault(error) ? damagedPacking('zstd') : unreadable('zstd', error);
    }
    yield* ready.splice(0);
  }
}
