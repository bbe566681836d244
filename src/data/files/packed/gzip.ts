import CRC32 from 'crc-32';
import { Gunzip } from 'fflate';
import { refusePast } from '../../limits';
import { bytesOf, CHUNK, slices, TOO_LARGE, type Watch } from '../bytes';
import { damagedPacking, isDecoderFault } from '../faults';

/** Deflate expands at most a thousandfold, which bounds what one step can allocate. */
const PACKED_CHUNK = 1 << 15;
const TRAILER = 8;
/** A line end that a transfer added does no harm. */
const MOST_STRAY_BYTES = 3;

/** A gzip file is one or more members, each of which ends with the checksum and size of what it holds. */
interface Member {
  checksum: number;
  size: number;
}

function isTrailerOf({ checksum, size }: Member, bytes: Uint8Array): boolean {
  if (bytes.length < TRAILER) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return view.getInt32(0, true) === checksum && view.getUint32(4, true) === size % 2 ** 32;
}

async function endsAt(file: Blob, end: number, member: Member): Promise<boolean> {
  return isTrailerOf(member, await bytesOf(file.slice(end - TRAILER, end)));
}

async function endsFile(file: Blob, member: Member): Promise<boolean> {
  const tail = await bytesOf(file.slice(-TRAILER - MOST_STRAY_BYTES));
  // 0x1f would be the start of another member.
  return tail.some((_, at) => isTrailerOf(member, tail.subarray(at)) && tail[at + TRAILER] !== 0x1f);
}

/** fflate checks neither that the file is whole nor its checksums. */
export async function* gunzip(file: Blob, watch: Watch = {}): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const ended: { end: number; member: Member }[] = [];
  let member: Member = { checksum: 0, size: 0 };
  const stream = new Gunzip((chunk) => {
    ready.push(chunk);
    member = { checksum: CRC32.buf(chunk, member.checksum), size: member.size + chunk.length };
  });
  stream.onmember = (end) => {
    ended.push({ end, member });
    member = { checksum: 0, size: 0 };
  };
  let packed = 0;
  let unpacked = 0;
  for await (const chunk of slices(file, watch, PACKED_CHUNK)) {
    packed += chunk.length;
    try {
      stream.push(chunk, packed === file.size);
    } catch (error) {
      throw isDecoderFault(error) ? damagedPacking('gzip') : error;
    }
    for (const { end, member } of ended.splice(0))
      if (!(await endsAt(file, end, member))) throw damagedPacking('gzip');
    if (packed === file.size && !(await endsFile(file, member))) throw damagedPacking('gzip');
    for (const piece of ready.splice(0)) {
      unpacked += piece.length;
      refusePast('bytes', unpacked, TOO_LARGE);
      for (let at = 0; at < piece.length; at += CHUNK) yield piece.subarray(at, at + CHUNK);
    }
  }
}
