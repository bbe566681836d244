import xz from 'xz-decompress';
import { InputError } from '../../../analysis/errors';
import { bytesOf, chunksOf, pause, startsWith, type Watch } from '../bytes';
import { damagedPacking } from '../faults';

const STEP = 1 << 16;
/** As xz-embedded numbers a filter or a checksum that it lacks. */
const UNSUPPORTED = /error code [26]$/;

/** Files that were joined are several streams, of which the library would read only the first. */
function splitStreams(data: Uint8Array): Uint8Array[] {
  const starts = [];
  for (let at = 0; at < data.length; at += 4)
    if (data[at] === 0xfd && startsWith(data, '7zXZ\0', at + 1)) starts.push(at);
  return starts.map((start, i, all) => data.subarray(start, all[i + 1]));
}

export async function* unpackXz(file: Blob, watch: Watch): AsyncGenerator<Uint8Array> {
  for (const packed of splitStreams(await bytesOf(file))) {
    let at = 0;
    const feed = new ReadableStream<Uint8Array>({
      async pull(controller) {
        if (at >= packed.length) return controller.close();
        await pause(watch, (packed.byteOffset + at) / file.size);
        controller.enqueue(packed.subarray(at, at + STEP));
        at += STEP;
      },
    });
    try {
      yield* chunksOf(new xz.XzReadableStream(feed));
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('get_next_output'))) throw error;
      if (!UNSUPPORTED.test(error.message)) throw damagedPacking('xz');
      throw new InputError('The xz file uses a filter or a checksum that cannot be read. Unpack it first.');
    }
  }
}
