import { InputError } from '../../../analysis/errors';
import { quote } from '../../../text/wording';
import { LIMITS } from '../../limits';
import type { Column } from '../../table';
import type { Watch } from '../bytes';
import { ColumnBuilder } from '../column-builder';
import { damaged } from '../faults';
import type { SheetPart } from './book';
import { Runs, type CellText } from './values';
import { isTrue, walkXml, type Attributes } from './xml';

/** Rows and columns count from 0. */
export interface Place {
  row: number;
  column: number;
}

export interface Merge {
  from: Place;
  to: Place;
}

/** The cells of a sheet that are not empty. */
export interface Sheet {
  name: string;
  /** The rows that hold something. */
  rows: number[];
  /** The columns that hold something, by their place, with a cell for each of `rows`. */
  columns: Map<number, Column>;
  merges: Merge[];
  hiddenRows: number;
  /** Formulas that no program has worked out yet. */
  unworked: { cells: number; first?: Place };
}

const LETTERS = 26;
const A = 'A'.charCodeAt(0);
const REMEMBERED = 4096;

export function addressOf({ row, column }: Place): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / LETTERS))
    letters = String.fromCharCode(A + ((rest - 1) % LETTERS)) + letters;
  return `${letters}${row + 1}`;
}

function placeOf(address: string): Place {
  const plain = address.includes('$') ? address.replaceAll('$', '') : address;
  let column = 0;
  let at = 0;
  for (; at < plain.length && plain[at] >= 'A'; at++) column = LETTERS * column + (plain.charCodeAt(at) % 32);
  const row = Number(plain.slice(at));
  if (!(column >= 1 && row >= 1 && Number.isInteger(row))) throw damaged('Excel');
  return { row: row - 1, column: column - 1 };
}

class SheetBuilder {
  private readonly builders = new Map<number, ColumnBuilder>();
  private readonly rows: number[] = [];
  private lastColumn = 0;

  constructor(private readonly name: string) {}

  add(place: Place, text: string): void {
    const { rows, builders } = this;
    const last = rows.at(-1) ?? -1;
    if (place.row > last) rows.push(place.row);
    this.lastColumn = Math.max(this.lastColumn, place.column);
    if ((place.row + 1) * (this.lastColumn + 1) > LIMITS.workbookCells || place.column >= LIMITS.columns)
      throw new InputError(
        `The sheet ${quote(this.name)} reaches as far as the cell ${addressOf({ ...place, column: this.lastColumn })}, which is past the limit. ` +
          'Delete any stray cells, or save the sheet as CSV, which may be larger.',
      );
    if (!builders.has(place.column)) builders.set(place.column, new ColumnBuilder(REMEMBERED));
    const builder = builders.get(place.column)!;
    if (place.row < last || builder.rows === rows.length)
      throw new InputError(
        `The sheet ${quote(this.name)} has the cell ${addressOf(place)} twice or out of order. Open the file in Excel, and save it again.`,
      );
    while (builder.rows < rows.length - 1) builder.add('');
    builder.add(text);
  }

  finish(): Pick<Sheet, 'name' | 'rows' | 'columns'> {
    const { name, rows } = this;
    const columns: Sheet['columns'] = new Map();
    for (const [place, builder] of this.builders) {
      while (builder.rows < rows.length) builder.add('');
      columns.set(place, builder.finish(''));
    }
    return { name, rows, columns };
  }
}

export async function readSheet({ name, part }: SheetPart, cellText: CellText, watch: Watch): Promise<Sheet> {
  const builder = new SheetBuilder(name);
  const runs = new Runs();
  const merges: Merge[] = [];
  const unworked: Sheet['unworked'] = { cells: 0 };
  let hiddenRows = 0;
  let isHiddenRow = false;
  // A row or a cell without an address follows the one before it.
  let place: Place = { row: -1, column: -1 };
  let cell: Attributes | undefined;
  let hasFormula = false;

  function open(tag: string, attributes: () => Attributes): void {
    if (cell) {
      runs.open(tag);
      hasFormula ||= tag === 'f';
    } else if (tag === 'c') {
      cell = attributes();
      hasFormula = false;
      place = cell.r ? placeOf(cell.r) : { row: place.row, column: place.column + 1 };
    } else if (tag === 'row') {
      const { r, hidden } = attributes();
      place = { row: r ? placeOf(`A${r}`).row : place.row + 1, column: -1 };
      isHiddenRow = isTrue(hidden);
    } else if (tag === 'mergeCell') {
      const [from, to = from] = (attributes().ref ?? '').split(':').map(placeOf);
      merges.push({ from, to });
    }
  }

  function close(tag: string): void {
    runs.close(tag);
    if (tag !== 'c' || !cell) return;
    const text = cellText(runs.take(), cell.t, Number(cell.s ?? 0));
    if (text !== '') {
      builder.add(place, text);
      if (isHiddenRow) hiddenRows++;
      isHiddenRow = false;
    } else if (hasFormula && cell.t !== 'str') {
      unworked.cells++;
      unworked.first ??= place;
    }
    cell = undefined;
  }

  await walkXml(part, { open, close, text: (text) => runs.add(text) }, watch);
  return { ...builder.finish(), merges, hiddenRows, unworked };
}
