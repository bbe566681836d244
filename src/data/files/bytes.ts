import { Gunzip } from 'fflate';
import { InputError } from '../../analysis/errors';
import { refusePast } from '../limits';

export interface Watch {
  onProgress?(fraction: number): void;
  signal?: AbortSignal;
}

/** The bytes of a file, unpacked, from the start each time that it is called. */
export type Bytes = (watch?: Watch) => AsyncGenerator<Uint8Array>;

export const TOO_LARGE = 'Keep only the columns that you need, or a sample of the units.';

const CHUNK = 1 << 18;
/** Deflate expands at most a thousandfold, which bounds what one step can allocate. */
const PACKED_CHUNK = 1 << 15;

export function startsWith(bytes: Uint8Array, signature: string, at = 0): boolean {
  return [...signature].every((char, i) => bytes[at + i] === char.charCodeAt(0));
}

async function* slices(file: Blob, size: number, watch: Watch): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += size) {
    const chunk = new Uint8Array(await file.slice(at, at + size).arrayBuffer());
    watch.signal?.throwIfAborted();
    yield chunk;
    watch.onProgress?.(Math.min(1, (at + size) / file.size));
  }
}

async function* gunzip(file: Blob, watch: Watch): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Gunzip((chunk) => ready.push(chunk));
  let [packed, unpacked] = [0, 0];
  for await (const chunk of slices(file, PACKED_CHUNK, watch)) {
    packed += chunk.length;
    try {
      stream.push(chunk, packed === file.size);
    } catch {
      throw new InputError('The gzip file is damaged or cut short. Download or pack it again.');
    }
    for (const piece of ready.splice(0)) {
      refusePast('bytes', (unpacked += piece.length), TOO_LARGE);
      for (let at = 0; at < piece.length; at += CHUNK) yield piece.subarray(at, at + CHUNK);
    }
  }
}

export async function openBytes(file: Blob): Promise<Bytes> {
  refusePast('bytes', file.size, TOO_LARGE);
  const isGzip = startsWith(new Uint8Array(await file.slice(0, 2).arrayBuffer()), '\x1f\x8b');
  return (watch = {}) => (isGzip ? gunzip(file, watch) : slices(file, CHUNK, watch));
}

/** The first `atLeast` bytes or so, in one piece. */
export async function gatherBytes(
  chunks: AsyncIterable<Uint8Array>,
  atLeast = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    if ((size += chunk.length) >= atLeast) break;
  }
  const whole = new Uint8Array(size);
  for (const piece of pieces.reverse()) whole.set(piece, (size -= piece.length));
  return whole;
}
