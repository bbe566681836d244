import { range } from 'd3-array';
import { ROW_NAMES } from '../../table';
import { damaged } from '../faults';
import { refuseTooLarge } from '../variables';
import { columnOf, type RColumn } from './columns';
import {
  attributeTexts,
  inherits,
  isNumbers,
  isVector,
  textsOf,
  type RObject,
  type RVector,
} from './objects';

/** A data frame or a matrix. */
export interface RTable {
  name: string;
  rows: number;
  cells: number;
  object: RObject;
}

/** A list may hold data frames, but those deep within a fitted model are not what anyone means. */
const DEEPEST_LIST = 2;

function rowsOfFrame({ attributes }: RObject): number {
  const names = attributes?.get('row.names');
  if (!isVector(names)) return 0;
  // The row numbers 1 to n are stored as NA and n, or -n.
  const isCompact = isNumbers(names) && names.length === 2 && Number.isNaN(names.at(0));
  return isCompact ? Math.abs(names.at(1)) : names.length;
}

function shapeOf(object: RObject): number[] | undefined {
  if (object.type === 'list')
    return inherits(object, 'data.frame') ? [rowsOfFrame(object), object.items.length] : undefined;
  const shape = attributeTexts(object, 'dim').map(Number);
  return isVector(object) && shape.length === 2 && shape[0] * shape[1] === object.length ? shape : undefined;
}

export function tablesIn(name: string, object: RObject, depth = 0): RTable[] {
  const [rows, columns] = shapeOf(object) ?? [];
  if (rows !== undefined) return [{ name, rows, cells: rows * columns, object }];
  if (object.type !== 'list' || depth === DEEPEST_LIST) return [];
  const names = attributeTexts(object, 'names');
  return object.items.flatMap((item, i) => {
    const own = names[i] || String(i + 1);
    return tablesIn(name ? `${name}$${own}` : own, item, depth + 1);
  });
}

function dimensionNames({ attributes }: RObject, dimension: number): RObject | undefined {
  const names = attributes?.get('dimnames');
  return names?.type === 'list' ? names.items[dimension] : undefined;
}

function matrixColumns(prefix: string, matrix: RVector, rows: number): RColumn[] {
  const width = matrix.length / rows;
  refuseTooLarge(rows, width);
  const names = textsOf(dimensionNames(matrix, 1));
  const whole = columnOf(prefix, matrix);
  return range(width).map((j) => ({
    ...whole,
    name: prefix ? `${prefix}.${names[j] || j + 1}` : names[j] || `V${j + 1}`,
    textAt: (row) => whole.textAt(j * rows + row),
  }));
}

/** A column may itself be a matrix or a data frame. The names of those that are lists go into `nested`. */
function flatten(name: string, object: RObject, rows: number, nested: string[]): RColumn[] {
  if (object.type === 'list' && shapeOf(object)?.[0] === rows) {
    const names = attributeTexts(object, 'names');
    const prefix = name && `${name}.`;
    return object.items.flatMap((item, j) => flatten(prefix + (names[j] || `V${j + 1}`), item, rows, nested));
  }
  if (isVector(object) && object.length === rows && name) return [columnOf(name, object)];
  if (isVector(object) && shapeOf(object)?.[0] === rows) return matrixColumns(name, object, rows);
  if (isVector(object) && !object.attributes?.has('dim')) throw damaged('R');
  nested.push(name);
  return [];
}

export function columnsOf({ object, rows }: RTable): { columns: RColumn[]; nested: string[] } {
  refuseTooLarge(rows, 1);
  const nested: string[] = [];
  const columns = rows > 0 ? flatten('', object, rows, nested) : [];
  const rowNames = object.attributes?.get('row.names') ?? dimensionNames(object, 0);
  if (rowNames?.type === 'character' && rowNames.length === rows)
    columns.unshift(columnOf(ROW_NAMES, rowNames));
  return { columns, nested };
}
