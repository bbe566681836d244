import type { FileOptions } from '../../../analysis/data-options';
import { InputError } from '../../../analysis/errors';
import { quoteAll } from '../../../text/wording';
import type { Contents } from '../../table';
import type { Watch } from '../bytes';
import { readInEncoding, type Decode } from '../declared-encoding';
import { choosePart } from '../parts';
import { noteNestedColumns, readVariables } from '../variables';
import { openInput } from './input';
import { ObjectReader, readHeader } from './serialised';
import { columnsOf, tablesIn, type RTable } from './tables';

/** The data frames in a file or, where it has none, its matrices and the tables within its lists. */
function findTables(data: Uint8Array, decode: Decode, wanted?: string): RTable[] {
  const { input, isWorkspace } = openInput(data);
  readHeader(input);
  const top = new ObjectReader(input, decode).object();
  const { tags, items } = isWorkspace && top.type === 'pairs' ? top : { tags: [''], items: [top] };
  const all = tags.flatMap((name, i) => tablesIn(name, items[i]));
  if (all.length === 0)
    throw new InputError(
      `The R file holds no data frame${tags[0] ? `, only ${quoteAll(tags)}` : ''}. In R, save one with saveRDS(as.data.frame(x), "panel.rds").`,
    );
  const frames = all.filter(({ object }) => object.type === 'list' && items.includes(object));
  const isUsual = wanted === undefined || frames.some(({ name }) => name === wanted);
  return frames.length > 0 && isUsual ? frames : all;
}

async function readTables(
  data: Uint8Array,
  decode: Decode,
  { sheet }: FileOptions,
  watch: Watch,
): Promise<Contents> {
  const tables = findTables(data, decode, sheet);
  const isNameless = tables[0].name === '';
  const { part, notes, source } = choosePart(tables, isNameless ? undefined : sheet, 'data frame');
  const { columns, nested } = columnsOf(part);
  let row = -1;
  const table = await readVariables(
    {
      variables: columns,
      next: () => (++row < part.rows ? columns.map(({ textAt }) => textAt(row)) : null),
      fraction: () => row / part.rows,
    },
    { format: 'r', ...source },
    watch,
  );
  const ofColumns = new Set(columns.flatMap((column) => column.notes ?? []));
  return { ...table, notes: [...notes, ...ofColumns, ...noteNestedColumns(nested)] };
}

/** Reads what `saveRDS` or `save` wrote. */
export function readR(data: Uint8Array, options: FileOptions, watch: Watch): Promise<Contents> {
  const declared = readHeader(openInput(data).input);
  return readInEncoding(declared, options, (decode) => readTables(data, decode, options, watch));
}
