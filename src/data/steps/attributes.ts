import { FIRST_STATE } from '../../analysis/data-options';
import { readCategories } from '../cells/categories';
import type { Attribute, AttributeSource } from '../dataset';
import { idColumns, outcomeColumns } from '../layouts/layout';
import type { Column } from '../table';
import type { States } from './bins';
import type { Preparing } from './preparing';

/** For each unit, the entry of its first value in time that is not missing; -1 where it has none. */
function firstEntries({ reader, frame: { ids, offsets, rowOfSlot } }: Preparing, column: Column): Int32Array {
  const { missing } = reader.facts(column);
  return Int32Array.from(ids, (_, unit) => {
    for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++)
      if (rowOfSlot[slot] >= 0 && !missing[column.entryOfRow[rowOfSlot[slot]]])
        return column.entryOfRow[rowOfSlot[slot]];
    return -1;
  });
}

export function variesWithinUnits(preparing: Preparing, column: Column): boolean {
  const { unitOfRow } = preparing.frame;
  const { missing } = preparing.reader.facts(column);
  const first = firstEntries(preparing, column);
  return column.entryOfRow.some((entry, row) => {
    const own = first[unitOfRow[row]];
    return entry !== own && own >= 0 && !missing[entry] && column.text(entry) !== column.text(own);
  });
}

export function readAttribute(preparing: Preparing, column: Column, kind: Attribute['kind']): Attribute {
  const { name } = column;
  const entries = firstEntries(preparing, column);
  if (kind === 'number') {
    const numbers = preparing.reader.numbers(column);
    return { name, kind, values: Float64Array.from(entries, (entry) => (entry < 0 ? NaN : numbers[entry])) };
  }
  const { levels, levelOfEntry } = readCategories(preparing.reader, [column])!;
  return { name, kind, levels, codes: entries.map((entry) => (entry < 0 ? -1 : levelOfEntry[0][entry])) };
}

export function attributeKind({ reader, analysis, fitted }: Preparing, column: Column): Attribute['kind'] {
  const isCategory =
    analysis.prepare?.categories?.some((category) => reader.find(category.column) === column) ||
    fitted?.levels?.some(({ variable }) => variable === column.name);
  return isCategory ||
    (reader.facts(column).kind === 'text' && !(fitted && analysis.columns.covariates?.includes(column.name)))
    ? 'category'
    : 'number';
}

/** Every column but those that only lay the panel out. */
export function listAttributes(preparing: Preparing): AttributeSource[] {
  const { reader, analysis } = preparing;
  const taken = new Set([...idColumns(analysis), ...outcomeColumns(analysis)]);
  return reader.table.columns
    .filter((column) => !taken.has(column.name) && reader.facts(column).kind !== 'empty')
    .map((column) => {
      const kind = attributeKind(preparing, column);
      return { name: column.name, kind, read: () => readAttribute(preparing, column, kind) };
    });
}

export function firstState(
  { frame: { ids, offsets } }: Preparing,
  { states, values }: States,
): AttributeSource {
  const codes = Int32Array.from(ids, (_, unit) => {
    for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++)
      if (values[slot] >= 0) return values[slot];
    return -1;
  });
  return {
    name: FIRST_STATE,
    kind: 'category',
    read: () => ({ name: FIRST_STATE, kind: 'category', levels: states, codes }),
  };
}

export function selectAttribute(source: AttributeSource, units: Int32Array): AttributeSource {
  const read = (): Attribute => {
    const all = source.read();
    return all.kind === 'number'
      ? { ...all, values: Float64Array.from(units, (unit) => all.values[unit]) }
      : { ...all, codes: units.map((unit) => all.codes[unit]) };
  };
  return { name: source.name, kind: source.kind, read };
}
