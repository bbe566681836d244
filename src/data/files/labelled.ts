import { rollup } from 'd3-array';
import { InputError } from '../../analysis/errors';
import { clean } from '../cells/text';
import { refusePast } from '../limits';
import type { Column, Contents, Source } from '../table';
import { formatTime } from '../time/spellings';
import { TOO_LARGE, type Watch } from './bytes';
import { columnBuilders } from './column-builder';
import { nameColumns } from './header';

/** A variable of a Stata or SPSS file. */
export interface Variable {
  name: string;
  /** By the text of the value. */
  labels: Map<string, string>;
}

/** A variable with more values than this that have no label is an amount, with labels on a few codes only. */
const MOST_UNLABELLED = 20;
const CELLS_BETWEEN_PAUSES = 1 << 19;
const LATEST_SECOND = 2.5e11;

/** A moment, in seconds since 1970, as a date with its time of day where it has one. */
export function momentText(seconds: number): string {
  if (!(Math.abs(seconds) < LATEST_SECOND)) return '';
  return formatTime({ grain: 'second', value: Math.round(seconds) }).replace(' 00:00:00', '');
}

function applyLabels(column: Column, given: Map<string, string>): Column {
  if (given.size === 0) return column;
  const labelOf = (value: string): string | undefined => {
    const label = clean(given.get(value) ?? '');
    // `01` for the code 1 says nothing more.
    return value === '' || label === '' || label === value || Number(label) === Number(value)
      ? undefined
      : label;
  };
  const labels = new Map<number, string>();
  let unlabelled = 0;
  for (let entry = 0; entry < column.entries; entry++) {
    const value = column.text(entry);
    const label = labelOf(value);
    if (!given.has(value)) unlabelled++;
    else if (label && Number.isFinite(Number(value))) labels.set(Number(value), label);
  }
  if (unlabelled > MOST_UNLABELLED + 1) return { ...column, labels };

  const values = Array.from({ length: column.entries }, (_, entry) => column.text(entry));
  const names = values.map((value) => labelOf(value) ?? value);
  const uses = rollup(
    names,
    ({ length }) => length,
    (name) => name.toLowerCase(),
  );
  // Values that share a label stay apart.
  const texts = names.map((name, entry) =>
    uses.get(name.toLowerCase()) === 1 || name === values[entry] ? name : `${name} (${values[entry]})`,
  );
  const codes = new Map(
    texts.flatMap((text, entry) =>
      text !== values[entry] && Number.isFinite(Number(values[entry])) ? [[text, Number(values[entry])]] : [],
    ),
  );
  return { ...column, text: (entry) => texts[entry], codes, labels };
}

interface Rows {
  variables: Variable[];
  /** The next row's values as text, a missing one as empty; null after the last. */
  next(): string[] | null;
  /** How much of the file has been read. */
  fraction(): number;
}

export async function readLabelled(
  { variables, next, fraction }: Rows,
  source: Source,
  watch: Watch,
): Promise<Contents> {
  refusePast('columns', variables.length, TOO_LARGE);
  const builders = columnBuilders(variables.length);
  const rowsBetweenPauses = Math.ceil(CELLS_BETWEEN_PAUSES / variables.length);
  let rows = 0;
  for (let cells; variables.length > 0 && (cells = next());) {
    for (let j = 0; j < cells.length; j++) builders[j].add(cells[j]);
    if (++rows % rowsBetweenPauses > 0) continue;
    refusePast('rows', rows, TOO_LARGE);
    refusePast('cells', rows * variables.length, TOO_LARGE);
    watch.onProgress?.(fraction());
    // A pause lets a message to cancel arrive.
    await new Promise((resolve) => setTimeout(resolve));
    watch.signal?.throwIfAborted();
  }
  if (rows === 0) throw new InputError('The file has no rows of data. Check that it was saved whole.');
  const { names } = nameColumns(variables.map(({ name }) => name));
  const columns = builders.map((builder, j) => applyLabels(builder.finish(names[j]), variables[j].labels));
  return { rows, columns, source, notes: [], afterEmptyRow: [], lineOf: (row) => row + 1 };
}
