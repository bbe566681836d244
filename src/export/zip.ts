import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';

export interface NamedBytes {
  /** A relative path with forward slashes. */
  name: string;
  bytes: Uint8Array;
}

/** Draws are noise to a compressor, and these others are compressed already. */
const INCOMPRESSIBLE = /\.(bin|panelmix|xlsx|gz)$/;
const CHUNK = 1 << 22;

/** Packs the files as they come, so that only one of them is in memory at a time. */
export async function zipOf(
  files: AsyncIterable<NamedBytes> | Iterable<NamedBytes>,
  modified: Date,
): Promise<Blob> {
  const parts: Blob[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
  });
  for await (const { name, bytes } of files) {
    const level = bytes.length > CHUNK ? 1 : 6;
    const entry = INCOMPRESSIBLE.test(name) ? new ZipPassThrough(name) : new ZipDeflate(name, { level });
    entry.mtime = modified;
    zip.add(entry);
    for (let at = 0; at === 0 || at < bytes.length; at += CHUNK)
      entry.push(bytes.subarray(at, at + CHUNK), at + CHUNK >= bytes.length);
  }
  zip.end();
  return new Blob(parts, { type: 'application/zip' });
}

export async function bytesOf(content: Blob | string): Promise<Uint8Array<ArrayBuffer>> {
  return typeof content === 'string'
    ? new TextEncoder().encode(content)
    : new Uint8Array(await content.arrayBuffer());
}
