import { ROW_NUMBER } from '../../analysis/data-options';
import { RoleError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { phrase, type Phrase } from '../../text/phrase';
import { quote } from '../../text/wording';
import { isUsualMissing } from '../cells/missing';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { TOO_LARGE } from '../files/bytes';
import { ColumnBuilder } from '../files/column-builder';
import { LIMITS, refusePast } from '../limits';
import type { Column, Table } from '../table';
import { idColumns } from './layout';

/** Every unit of the file, in the order of first appearance, before any is left out. */
export interface Units {
  ids: string[];
  unitOfRow: Int32Array;
  /** Why a unit cannot be used. Each step of preparation adds its own, and the first reason stands. */
  reasons: Map<number, Phrase>;
}

export function leaveOut({ reasons }: Pick<Units, 'reasons'>, unit: number, reason: Phrase): void {
  if (!reasons.has(unit)) reasons.set(unit, reason);
}

function numberRows({ rows, afterEmptyRow }: Table): Units {
  refusePast('units', rows, TOO_LARGE);
  const units: Units = { ids: [], unitOfRow: new Int32Array(rows), reasons: new Map() };
  const add = (): number => units.ids.push(String(units.ids.length + 1)) - 1;
  for (let row = 0, empty = 0; row < rows; row++) {
    for (; afterEmptyRow[empty] === row; empty++) leaveOut(units, add(), 'Its row is empty.');
    units.unitOfRow[row] = add();
  }
  return units;
}

function noteCaseOfIds(reader: Reader, ids: string[]): void {
  const spellings = new Map<string, string>();
  for (const id of ids) {
    const lower = id.toLowerCase();
    if (lower === id.toUpperCase()) continue;
    const other = spellings.get(lower);
    if (other !== undefined)
      return reader.note(
        phrase`The ids ${{ unit: other }} and ${{ unit: id }} differ only in case. They were kept as two units.`,
        {
          label: 'They are one unit',
          change: { file: { keepCase: false } },
        },
      );
    spellings.set(lower, id);
  }
}

/** Among names, NA is Namibia. */
function isNoId(reader: Reader, column: Column, id: string): boolean {
  return id === '' || (isUsualMissing(id) && (id !== 'NA' || reader.facts(column).kind === 'number'));
}

/** Household 12 and person 3 are the unit `12/3`. A row that lacks a part has no id. */
function joinIds(reader: Reader, parts: Column[]): Column {
  const spellings = parts.map((column) =>
    Array.from({ length: column.entries }, (_, entry) => {
      const id = clean(column.text(entry));
      if (isNoId(reader, column, id)) return null;
      // Or 1/2 with 3 and 1 with 2/3 would be one unit.
      return id.includes('/') ? `(${id})` : id;
    }),
  );
  const joined = new ColumnBuilder();
  for (let row = 0; row < reader.table.rows; row++) {
    const own = parts.map(({ entryOfRow }, j) => spellings[j][entryOfRow[row]]);
    joined.add(own.includes(null) ? '' : own.join('/'));
  }
  return joined.finish(parts.map(({ name }) => name).join('/'));
}

function groupRows(reader: Reader, column: Column): Units {
  const { table } = reader;
  const units: Units = { ids: [], unitOfRow: new Int32Array(table.rows), reasons: new Map() };
  const unitOfId = new Map<string, number>();
  /** The units whose id is never typed without stray blanks or marks. */
  const untidy = new Map<number, string>();
  const unitOfEntry = new Int32Array(column.entries).fill(-1);
  for (let row = 0; row < table.rows; row++) {
    const entry = column.entryOfRow[row];
    let unit = unitOfEntry[entry];
    if (unit < 0) {
      const typed = column.text(entry);
      const id = clean(typed);
      const key = reader.analysis.file?.keepCase === false ? id.toLowerCase() : id;
      unit = unitOfId.get(key) ?? units.ids.length;
      if (unit === LIMITS.units) refusePast('units', unit + 1, TOO_LARGE);
      if (unit < units.ids.length) {
        unitOfEntry[entry] = unit;
        if (typed === id) untidy.delete(unit);
      } else if (isNoId(reader, column, id)) {
        units.ids.push(`(row ${table.lineOf(row)})`);
        leaveOut(units, unit, `The row has no id in ${quote(column.name)}.`);
      } else {
        units.ids.push(id);
        if (typed !== id) untidy.set(unit, typed);
        unitOfEntry[entry] = unit;
        unitOfId.set(key, unit);
      }
    }
    units.unitOfRow[row] = unit;
  }
  if (reader.analysis.file?.keepCase === undefined) noteCaseOfIds(reader, units.ids);
  // Ids are reported as typed, so that they join back. Blanks around most of them are only the file's padding.
  if (2 * untidy.size < units.ids.length) for (const [unit, typed] of untidy) units.ids[unit] = typed;
  return units;
}

export function readUnits(reader: Reader, id: Columns['id']): Units {
  const parts = idColumns({ columns: { id } }).map((name) => reader.column(name));
  if (parts.length === 0) return numberRows(reader.table);
  return groupRows(reader, parts.length === 1 ? parts[0] : joinIds(reader, parts));
}

/** For the layouts that have one row a unit. */
export function readSingleRows(reader: Reader, id: Columns['id']): Units {
  const units = readUnits(reader, id);
  const { unitOfRow, ids } = units;
  const second = unitOfRow.findIndex((unit, row) => unit < row);
  if (second < 0) return units;
  const lines = [unitOfRow[second], second].map(reader.table.lineOf);
  throw new RoleError(
    `Unit ${quote(ids[unitOfRow[second]])} has two rows (rows ${lines.join(' and ')}), but this layout has one row a unit. ` +
      'Choose other id columns, name a time column, or remove one of the rows.',
    [{ label: 'Take each row as a unit', change: { columns: { id: ROW_NUMBER } } }],
  );
}
