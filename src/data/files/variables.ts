import { InputError } from '../../analysis/errors';
import { quoteAll } from '../../text/wording';
import { refusePast } from '../limits';
import type { Note } from '../note';
import type { Column, Contents, Source } from '../table';
import { pause, TOO_LARGE, type Watch } from './bytes';
import { columnBuilders, type ColumnBuilder } from './column-builder';
import { nameColumns } from './header';
import { applyLabels } from './labelled';

/** A column of a file that names its own, as those of statistical programs do. */
export interface Variable {
  name: string;
  /** By the text of the value. */
  labels?: Map<string, string>;
  levels?: Column['levels'];
}

interface Rows {
  variables: Variable[];
  /** The next row's values as text, a missing one as empty; null after the last. */
  next(): string[] | null;
  /** How much of the file has been read. */
  fraction(): number;
}

const CELLS_BETWEEN_PAUSES = 1 << 18;

export function refuseTooLarge(rows: number, columns: number): void {
  refusePast('columns', columns, TOO_LARGE);
  refusePast('rows', rows, TOO_LARGE);
  refusePast('cells', rows * columns, TOO_LARGE);
}

export function noteNestedColumns(names: string[]): Note[] {
  if (names.length === 0) return [];
  return [{ message: `Left out ${quoteAll(names)}, whose cells are not single numbers, dates or texts.` }];
}

export function tableOfVariables(variables: Variable[], builders: ColumnBuilder[], source: Source): Contents {
  const rows = builders[0]?.rows ?? 0;
  if (rows === 0) throw new InputError('The file has no rows of data. Check that it was saved whole.');
  const { names } = nameColumns(variables.map(({ name }) => name));
  const columns = variables.map(({ labels = new Map(), levels }, j) => ({
    ...applyLabels(builders[j].finish(names[j]), labels),
    ...(levels && { levels }),
  }));
  return { rows, columns, source, notes: [], afterEmptyRow: [], lineOf: (row) => row + 1 };
}

export async function readVariables(
  { variables, next, fraction }: Rows,
  source: Source,
  watch: Watch,
): Promise<Contents> {
  refuseTooLarge(0, variables.length);
  const builders = columnBuilders(variables.length);
  const rowsBetweenPauses = Math.ceil(CELLS_BETWEEN_PAUSES / variables.length);
  let rows = 0;
  for (let cells = variables.length > 0 && next(); cells; cells = next()) {
    for (let j = 0; j < cells.length; j++) builders[j].add(cells[j]);
    if (++rows % rowsBetweenPauses > 0) continue;
    refuseTooLarge(rows, variables.length);
    await pause(watch, fraction());
  }
  return tableOfVariables(variables, builders, source);
}
