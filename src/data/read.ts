import type { Analysis } from '../analysis/schema';
import { gatherBytes, openBytes, type Watch } from './files/bytes';
import { readDelimited } from './files/delimited';
import type { Table } from './table';

/** Reads a file into columns. Of the analysis it uses `file`. */
export async function readTable(
  file: Blob,
  fileName: string,
  analysis: Analysis = {},
  watch: Watch = {},
): Promise<Table> {
  const bytes = await openBytes(file);
  const head = await gatherBytes(bytes(), 1 << 18);
  return { fileName, ...(await readDelimited(bytes, head, analysis.file ?? {}, watch)) };
}
