import { range } from 'd3-array';
import { didYouMean, InputError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { quote, quoteAll } from '../../text/wording';
import { findLevel, readCategories } from '../cells/categories';
import { Reader } from '../cells/reader';
import { ColumnBuilder } from '../files/column-builder';
import { refusePast } from '../limits';
import { cellText, type Column, type Table } from '../table';
import { idColumns } from './layout';
import { readSingleRows } from './units';
import { measureOfSeries } from './wide';

/** A file in one of the plain layouts: with one indicator, and with its times in one column or in its names. */
interface Reshaped {
  reader: Reader;
  columns: Columns;
}

/** A column of texts, with the value labels of the columns that they come from. */
function buildColumn(name: string, sources: Column[], rows: number, textOf: (row: number) => string): Column {
  const builder = new ColumnBuilder();
  for (let row = 0; row < rows; row++) builder.add(textOf(row));
  const codes = new Map(sources.flatMap((source) => [...(source.codes ?? [])]));
  return { ...sources[0], ...builder.finish(name), ...(codes.size > 0 && { codes }) };
}

/** The given rows of a table, each as often as it is listed. */
function selectRows(table: Table, rows: ArrayLike<number>, columns = table.columns): Table {
  return {
    ...table,
    rows: rows.length,
    columns: columns.map((column) =>
      buildColumn(column.name, [column], rows.length, (row) => cellText(column, rows[row])),
    ),
    afterEmptyRow: [],
    lineOf: (row) => table.lineOf(rows[row]),
  };
}

/** The rows that hold the chosen indicator. */
export function rowsOfIndicator(
  reader: Reader,
  { column: name, value }: NonNullable<Columns['indicator']>,
): number[] {
  const column = reader.column(name);
  const { levels, levelOfEntry } = readCategories(new Reader(reader.table, reader.analysis), [column])!;
  const level = findLevel(levels, value);
  if (level < 0)
    throw new InputError(
      `${quote(name)} has no indicator ${quote(String(value))}.${didYouMean(String(value), levels) || ` It has ${quoteAll(levels, 12)}.`}`,
    );
  return range(reader.table.rows).filter((row) => levelOfEntry[0][column.entryOfRow[row]] === level);
}

function unusedName(wanted: string, columns: Column[]): string {
  return columns.some(({ name }) => name === wanted) ? unusedName(`(${wanted})`, columns) : wanted;
}

/** Makes `width` rows of each row, and one column of each list of that many. */
class Stack {
  readonly table: Table;

  constructor(
    private readonly source: Table,
    private readonly width: number,
    kept: Column[],
  ) {
    refusePast('values', source.rows * width, 'Use fewer units or periods.');
    const rows = Int32Array.from({ length: source.rows * width }, (_, row) => Math.floor(row / width));
    this.table = selectRows(source, rows, kept);
  }

  /** Gives the name that the new column got. */
  add(
    name: string,
    sources: Column[],
    textOf = (row: number, j: number): string => cellText(sources[j], row),
  ): string {
    const { table, width, source } = this;
    const own = unusedName(name, table.columns);
    table.columns.push(
      buildColumn(own, sources, source.rows * width, (row) => textOf(Math.floor(row / width), row % width)),
    );
    return own;
  }
}

function stackUnits(reader: Reader, { units = [], ...columns }: Columns): { table: Table; columns: Columns } {
  const series = units.map((name) => reader.column(name));
  if (columns.covariates?.length || columns.weight !== undefined)
    throw new InputError(
      'With a column for each unit, no column can hold covariates or weights. Remove them, or give the file a row for each unit.',
    );
  const stack = new Stack(
    reader.table,
    series.length,
    reader.table.columns.filter((column) => !series.includes(column)),
  );
  const id = stack.add('unit', [], (_, j) => series[j].name);
  return { table: stack.table, columns: { ...columns, id, outcome: [stack.add('value', series)] } };
}

function stackTimes(
  reader: Reader,
  { sequence = [], times = [], ...columns }: Columns,
): { table: Table; columns: Columns } {
  const [values, clocks] = [sequence, times].map((names) => names.map((name) => reader.column(name)));
  const { ids, unitOfRow } = readSingleRows(reader, columns.id);
  const kept = reader.table.columns.filter((column) => !values.includes(column) && !clocks.includes(column));
  const stack = new Stack(reader.table, values.length, kept);
  const id =
    idColumns({ columns }).length > 0 ? columns.id : stack.add('row', [], (row) => ids[unitOfRow[row]]);
  const outcome = [stack.add(measureOfSeries(sequence), values)];
  const measure = measureOfSeries(times);
  const time = stack.add(measure === 'value' ? 'time' : measure, clocks);
  return { table: stack.table, columns: { ...columns, id, time, outcome } };
}

function reshapeTable(
  reader: Reader,
  { indicator, ...columns }: Columns,
): { table: Table; columns: Columns } {
  const table = indicator ? selectRows(reader.table, rowsOfIndicator(reader, indicator)) : reader.table;
  const own = new Reader(table, reader.analysis);
  if (columns.units) return stackUnits(own, columns);
  return columns.times ? stackTimes(own, columns) : { table, columns };
}

export const needsReshaping = ({ indicator, units, times }: Columns): boolean =>
  Boolean(indicator ?? units ?? times);

/** A reader of its own for the plain form of a file. */
export function reshape(reader: Reader, given: Columns): Reshaped {
  const { table, columns } = needsReshaping(given)
    ? reshapeTable(reader, given)
    : { table: reader.table, columns: given };
  return { reader: new Reader(table, reader.analysis), columns };
}
