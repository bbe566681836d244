import { refusePast } from '../limits';

export interface Watch {
  onProgress?(fraction: number): void;
  signal?: AbortSignal;
}

/** The bytes of a file, unpacked, from the start each time that it is called. */
export type Bytes = (watch?: Watch) => AsyncGenerator<Uint8Array>;

export const TOO_LARGE = 'Keep only the columns that you need, or a sample of the units.';

export const CHUNK = 1 << 18;

export function startsWith(bytes: Uint8Array, signature: string, at = 0): boolean {
  return [...signature].every((char, i) => bytes[at + i] === char.charCodeAt(0));
}

/** For one stage of the reading, whose progress fills a part of the whole. */
export function stage({ onProgress, signal }: Watch, from: number, to: number): Watch {
  return { signal, onProgress: (fraction) => onProgress?.(from + fraction * (to - from)) };
}

/** Reports progress, and lets a message to cancel arrive. */
export async function pause(watch: Watch, fraction: number): Promise<void> {
  watch.onProgress?.(fraction);
  await new Promise((resolve) => setTimeout(resolve));
  watch.signal?.throwIfAborted();
}

export async function bytesOf(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await file.arrayBuffer());
}

export async function* slices(file: Blob, watch: Watch = {}, size = CHUNK): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += size) {
    const chunk = await bytesOf(file.slice(at, at + size));
    watch.signal?.throwIfAborted();
    yield chunk;
    watch.onProgress?.(Math.min(1, (at + size) / file.size));
  }
}

export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed fails again when it is cancelled.
    await reader.cancel().catch(() => undefined);
  }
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
    size += chunk.length;
    refusePast('bytes', size, TOO_LARGE);
    if (size >= atLeast) break;
  }
  const whole = new Uint8Array(size);
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}
