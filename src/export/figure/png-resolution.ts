import CRC32 from 'crc-32';
import { CM_PER_INCH } from './draw';

const SIGNATURE_LENGTH = 8;
/** Length, type and checksum. */
const CHUNK_FRAME = 12;
const PHYSICAL_SIZE = 0x70485973;

/** Writes the resolution into a PNG (its pHYs chunk), so that Word and LaTeX place it at its true size. */
export function withResolution(png: Uint8Array<ArrayBuffer>, dotsPerInch: number): Blob {
  const chunk = new DataView(new ArrayBuffer(CHUNK_FRAME + 9));
  const dotsPerMetre = Math.round((100 * dotsPerInch) / CM_PER_INCH);
  [9, PHYSICAL_SIZE, dotsPerMetre, dotsPerMetre].forEach((value, i) => chunk.setUint32(4 * i, value));
  chunk.setUint8(16, 1);
  chunk.setInt32(17, CRC32.buf(new Uint8Array(chunk.buffer, 4, 13)));

  const view = new DataView(png.buffer, png.byteOffset, png.length);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let at = SIGNATURE_LENGTH, end; at < png.length; at = end) {
    end = at + CHUNK_FRAME + view.getUint32(at);
    if (view.getUint32(at + 4) !== PHYSICAL_SIZE) chunks.push(png.subarray(at, end));
  }
  const [header, ...rest] = chunks;
  return new Blob([png.subarray(0, SIGNATURE_LENGTH), header, chunk.buffer, ...rest], { type: 'image/png' });
}
