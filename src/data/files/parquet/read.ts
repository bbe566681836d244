import { sum } from 'd3-array';
import {
  parquetMetadata,
  parquetScan,
  parquetSchema,
  type Compressors,
  type ParquetParsers,
  type ParquetScan,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import type { FileOptions } from '../../../analysis/data-options';
import { InputError } from '../../../analysis/errors';
import type { Note } from '../../note';
import { ROW_NAMES, type Contents } from '../../table';
import { pause, stage, startsWith, type Watch } from '../bytes';
import { columnBuilders, type ColumnBuilder } from '../column-builder';
import { damaged, unreadable } from '../faults';
import { zonedMoments } from '../moments';
import { clockText, floatText, momentText, SECONDS_A_DAY } from '../value-texts';
import { noteNestedColumns, refuseTooLarge, tableOfVariables } from '../variables';
import { checkPages } from './pages';

/** Dates and moments stay numbers, in seconds since 1970, until they are written. */
const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: (days) => days * SECONDS_A_DAY,
  timestampFromMilliseconds: (time) => Number(time) / 1e3,
  timestampFromMicroseconds: (time) => Number(time) / 1e6,
  timestampFromNanoseconds: (time) => Number(time) / 1e9,
  jsonFromBytes: (bytes) => new TextDecoder().decode(bytes),
};
const ROWS_BETWEEN_PAUSES = 1 << 16;
const PARTS_OF_A_SECOND = new Map(Object.entries({ MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }));
const PANDAS_INDEX = '__index_level_0__';

async function attempt<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? error : unreadable('Parquet', error);
  }
}

/** The library converts dates and decimals only where they carry the older of their two descriptions. */
function addOlderDescription(element: SchemaElement): void {
  const { logical_type: described } = element;
  if (described?.type === 'DATE' || described?.type === 'DECIMAL') element.converted_type ??= described.type;
  if (described?.type === 'DECIMAL') element.scale ??= described.scale;
}

function isFlat({ element, children }: SchemaTree): boolean {
  const kind = element.logical_type?.type ?? element.converted_type;
  if (children.length > 0 || element.repetition_type === 'REPEATED') return false;
  if (element.type === 'FIXED_LEN_BYTE_ARRAY') return ['DECIMAL', 'UUID', 'FLOAT16'].includes(kind ?? '');
  return !['GEOMETRY', 'GEOGRAPHY', 'BSON'].includes(kind ?? '');
}

function valueWriter({ type, converted_type, logical_type }: SchemaElement): (value: unknown) => string {
  const kind = converted_type ?? logical_type?.type ?? '';
  if (type === 'BOOLEAN') return (value) => (value ? 'TRUE' : 'FALSE');
  if (type === 'FLOAT') return (value) => floatText(Number(value));
  if (kind === 'DATE' || kind.startsWith('TIMESTAMP') || type === 'INT96')
    return (value) => momentText(Number(value));
  const unit = logical_type?.type === 'TIME' ? logical_type.unit : kind.replace('TIME_', '');
  const perSecond = PARTS_OF_A_SECOND.get(unit);
  if (perSecond) return (time) => clockText(Number(time) / perSecond);
  return String;
}

/** Moments that count in UTC, which were written in some time zone. */
function isZoned({ type, converted_type, logical_type }: SchemaElement): boolean {
  if (logical_type) return logical_type.type === 'TIMESTAMP' && logical_type.isAdjustedToUTC;
  return type === 'INT96' || Boolean(converted_type?.startsWith('TIMESTAMP'));
}

/** Snappy comes with the library. */
async function compressorsFor(codecs: (string | undefined)[]): Promise<Compressors> {
  if (codecs.every((codec) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED')) return {};
  return { ...(await import('hyparquet-compressors')).compressors, SNAPPY: undefined };
}

async function readColumn(
  scan: ParquetScan,
  element: SchemaElement,
  into: ColumnBuilder,
  watch: Watch,
): Promise<Note[]> {
  const rows = Number(scan.metadata.num_rows);
  const write = valueWriter(element);
  // The time zone can only be told from all of them.
  const moments = isZoned(element) ? new Float64Array(rows) : undefined;
  for (const { rowStart, rowEnd } of scan.ranges) {
    const values = await attempt(() => scan.readColumn({ column: element.name, rowStart, rowEnd }));
    for (let row = rowStart; row < rowEnd; row++) {
      const value: unknown = values[row - rowStart];
      if (value === undefined) throw damaged('Parquet');
      if (moments) moments[row] = Number(value ?? NaN);
      else into.add(value === null || Number.isNaN(value) ? '' : write(value));
      if ((row + 1) % ROWS_BETWEEN_PAUSES === 0) await pause(watch, row / rows);
    }
  }
  if (!moments) return [];
  const { textAt, notes } = zonedMoments(element.name, rows, (row) => moments[row], undefined);
  for (let row = 0; row < rows; row++) into.add(textAt(row));
  return notes;
}

export async function readParquet(
  data: Uint8Array<ArrayBuffer>,
  _: FileOptions,
  watch: Watch,
): Promise<Contents> {
  if (!startsWith(data, 'PAR1', data.length - 4)) throw damaged('Parquet');
  const file = data.buffer;
  const metadata = await attempt(() => parquetMetadata(file));
  const { children } = await attempt(() => parquetSchema(metadata));
  const elements = children.filter(isFlat).map(({ element }) => element);
  elements.forEach(addOlderDescription);
  const rows = Number(metadata.num_rows);
  refuseTooLarge(rows, elements.length);
  const codecs = metadata.row_groups.flatMap(({ columns }) => columns.map((chunk) => chunk.meta_data?.codec));
  const compressors = await compressorsFor(codecs);

  const scan = await attempt(() =>
    parquetScan({ file, metadata, compressors, parsers: PARSERS, useOffsetIndex: false }),
  );
  if (sum(scan.ranges, ({ rowStart, rowEnd }) => rowEnd - rowStart) !== rows) throw damaged('Parquet');

  const notes = noteNestedColumns(
    children.filter((child) => !isFlat(child)).map(({ element }) => element.name),
  );
  const builders = columnBuilders(elements.length);
  for (const [j, element] of elements.entries()) {
    await attempt(() => {
      for (const { columns, num_rows } of metadata.row_groups)
        for (const { meta_data: chunk } of columns)
          if (chunk?.path_in_schema[0] === element.name)
            checkPages(data, chunk, Number(num_rows), element, compressors);
    });
    const own = stage(watch, j / elements.length, (j + 1) / elements.length);
    notes.push(...(await readColumn(scan, element, builders[j], own)));
  }
  const variables = elements.map(({ name }) => ({ name: name === PANDAS_INDEX ? ROW_NAMES : name }));
  return { ...tableOfVariables(variables, builders, { format: 'parquet' }), notes };
}
