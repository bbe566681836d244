import CRC32 from 'crc-32';
import type { ColumnMetaData, Compressors, Encoding, SchemaElement } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { Cursor } from '../cursor';

// hyparquet checks no checksum and believes every count, so that one wrong byte can keep it busy until memory runs
// out. The pages of a flat column are therefore looked over first.

type PageHeader = ReturnType<typeof parquetHeader>;
type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

/** Writers fill their last run up to a whole block. */
const MOST_PADDING = 4096;

const cursorOver = (bytes: Uint8Array): Cursor => new Cursor(bytes, 'Parquet');

function varint(cursor: Cursor): number {
  let value = 0;
  for (let shift = 0; ; shift += 7) {
    const byte = cursor.unsigned(1);
    value += (byte & 127) * 2 ** shift;
    if (byte < 128) return value;
  }
}

/** Gives how many values the runs hold, up to about `most`. */
function checkRuns(cursor: Cursor, bits: number, most: number): number {
  let values = 0;
  while (values < most && cursor.left > 0) {
    const header = varint(cursor);
    const isPacked = header % 2 === 1;
    const length = Math.floor(header / 2) * (isPacked ? 8 : 1);
    cursor.check(length <= most + MOST_PADDING);
    cursor.skip(Math.min(cursor.left, Math.ceil(((isPacked ? length : 1) * bits) / 8)));
    values += length;
  }
  return values;
}

function checkValues(cursor: Cursor, encoding: Encoding | undefined, values: number): void {
  if (cursor.left === 0) return;
  if (encoding?.endsWith('_DICTIONARY')) checkRuns(cursor, cursor.unsigned(1), values);
  if (encoding !== 'RLE') return;
  cursor.skip(4);
  checkRuns(cursor, 1, values);
}

function checkPage(header: PageHeader, page: Cursor, isOptional: boolean, unpack: Unpack): void {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (header.type === 'DICTIONARY_PAGE') {
    page.check((header.dictionary_page_header?.num_values ?? NaN) <= 8 * size);
  } else if (header.type === 'DATA_PAGE' && first) {
    const body = cursorOver(unpack(page.bytes(page.left), size));
    if (isOptional) page.check(checkRuns(body.part(body.int32()), 1, first.num_values) >= first.num_values);
    checkValues(body, first.encoding, first.num_values);
  } else if (header.type === 'DATA_PAGE_V2' && second) {
    page.check(second.num_nulls >= 0 && second.num_nulls <= second.num_values);
    page.skip(second.repetition_levels_byte_length);
    const levels = page.part(second.definition_levels_byte_length);
    if (isOptional) page.check(checkRuns(levels, 1, second.num_values) >= second.num_values);
    const rest = size - page.at;
    const isPacked = second.is_compressed !== false && rest !== 0;
    checkValues(
      isPacked ? cursorOver(unpack(page.bytes(page.left), rest)) : page,
      second.encoding,
      second.num_values,
    );
  } else page.check(false);
}

export function checkPages(
  file: Uint8Array,
  chunk: ColumnMetaData,
  rows: number,
  { repetition_type }: SchemaElement,
  compressors: Compressors,
): void {
  const cursor = cursorOver(file);
  const view = new DataView(file.buffer, file.byteOffset, file.byteLength);
  const unpack: Unpack = (packed, size) => decompressPage(packed, size, chunk.codec, compressors);
  cursor.at = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  for (let left = rows; left > 0;) {
    const reader = { view, offset: cursor.at };
    const header = parquetHeader(reader);
    cursor.at = reader.offset;
    const page = cursor.bytes(header.compressed_page_size);
    cursor.check(header.crc === undefined || header.crc === CRC32.buf(page));
    const counts = header.type === 'DATA_PAGE' ? header.data_page_header : header.data_page_header_v2;
    const values = header.type === 'DICTIONARY_PAGE' ? 0 : (counts?.num_values ?? NaN);
    cursor.check(Number.isInteger(values) && values >= 0 && values <= left);
    checkPage(header, cursorOver(page), repetition_type !== 'REQUIRED', unpack);
    left -= values;
  }
}
