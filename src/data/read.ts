import type { FileOptions } from '../analysis/data-options';
import { InputError } from '../analysis/errors';
import type { Analysis } from '../analysis/schema';
import { bytesOf, gatherBytes, slices, stage, TOO_LARGE, type Bytes, type Watch } from './files/bytes';
import { readDelimited } from './files/delimited';
import { binaryReader, isGzip, isZip, refuseOtherFormats, unpackerOf } from './files/formats';
import { tableInArchive } from './files/packed/archive';
import { gunzip } from './files/packed/gzip';
import { refusePast } from './limits';
import type { Contents, Table } from './table';

const SIGNATURE = 16;
const HEAD = 1 << 18;
/** A compressed R file in a zip file is two deep, and so is a workbook in one. */
const DEEPEST_PACKING = 3;
/** The share of the progress that unpacking takes. */
const UNPACKING = 0.3;

interface Request {
  options: FileOptions;
  watch: Watch;
  depth: number;
}

async function readUnpacked(bytes: Bytes, { options, watch, depth }: Request): Promise<Contents> {
  if (depth === DEEPEST_PACKING)
    throw new InputError('The file is packed many times over. Unpack it, and give the table that is in it.');
  const file = new Blob([await gatherBytes(bytes(stage(watch, 0, UNPACKING)))]);
  return readContents(file, { options, watch: stage(watch, UNPACKING, 1), depth: depth + 1 });
}

async function readZip(file: Blob, request: Request): Promise<Contents> {
  const { listZip } = await import('./files/packed/zip');
  const { readWorkbook, workbookIn } = await import('./files/workbook/workbook');
  const { options, watch } = request;
  const entries = await listZip(file);
  const workbook = await workbookIn(entries);
  if (workbook) return readWorkbook(workbook, options, watch);
  const { entry, notes } = tableInArchive(entries, options.sheet);
  refusePast('bytes', entry.size, TOO_LARGE);
  const sheet = options.sheet === entry.name ? undefined : options.sheet;
  const table = await readUnpacked(entry.bytes, { ...request, options: { ...options, sheet } });
  return { ...table, notes: [...notes, ...table.notes] };
}

async function readStream(bytes: Bytes, isPacked: boolean, request: Request): Promise<Contents> {
  const { options, watch } = request;
  const head = await gatherBytes(bytes(), HEAD);
  if (isZip(head) || isGzip(head) || unpackerOf(head)) return readUnpacked(bytes, request);
  refuseOtherFormats(head);
  const readBinary = await binaryReader(head)?.();
  if (!readBinary) return readDelimited(bytes, head, options, watch);
  const share = isPacked ? UNPACKING : 0;
  return readBinary(await gatherBytes(bytes(stage(watch, 0, share))), options, stage(watch, share, 1));
}

async function readGzip(file: Blob, request: Request): Promise<Contents> {
  try {
    return await readStream((watch) => gunzip(file, watch), true, request);
  } catch (error) {
    // What looks like a fault of the table may be damage, which only the checksum at the end shows.
    if (error instanceof InputError) {
      const rest = gunzip(file, { signal: request.watch.signal });
      while (!(await rest.next()).done);
    }
    throw error;
  }
}

async function readContents(file: Blob, request: Request): Promise<Contents> {
  const signature = await bytesOf(file.slice(0, SIGNATURE));
  if (isZip(signature)) return readZip(file, request);
  if (isGzip(signature)) return readGzip(file, request);
  const unpack = await unpackerOf(signature)?.();
  if (unpack) return readUnpacked((watch = {}) => unpack(file, watch), request);
  return readStream((watch) => slices(file, watch), false, request);
}

/** Reads a file into columns, by what it holds and not by its name. Of the analysis it uses `file`. */
export async function readTable(
  file: Blob,
  fileName: string,
  analysis: Analysis = {},
  watch: Watch = {},
): Promise<Table> {
  refusePast('bytes', file.size, TOO_LARGE);
  return { fileName, ...(await readContents(file, { options: analysis.file ?? {}, watch, depth: 0 })) };
}
