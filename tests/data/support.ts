import { expect } from 'vitest';
import { InputError } from '../../src/analysis/errors';
import { mergeAnalysis } from '../../src/analysis/merge';
import { parseAnalysis } from '../../src/analysis/parse';
import { prepareDataset } from '../../src/data/prepare';
import { readTable } from '../../src/data/read';
import { rowTexts } from '../../src/data/table';

export const tableOf = (content, analysis = {}) => readTable(new Blob([content]), 'panel.csv', analysis);

export async function prepare(content, analysis = {}, coding?) {
  return prepareDataset(await tableOf(content, analysis), parseAnalysis(analysis), coding);
}

/** The names of the columns, then the rows. */
export function cellsOf(table) {
  const rows = Array.from({ length: table.rows }, (_, row) => rowTexts(table, row));
  return [table.columns.map(({ name }) => name), ...rows];
}

/** Each unit's series by its id: state names or numbers, and null in a gap. */
export function seriesOf({ panel, ids }) {
  const show = (value) =>
    panel.kind === 'states' ? (panel.states[value] ?? null) : Number.isNaN(value) ? null : value;
  return Object.fromEntries(
    ids.map((id, unit) => [
      id,
      Array.from(panel.values.subarray(panel.offsets[unit], panel.offsets[unit + 1]), show),
    ]),
  );
}

/** A long file from each unit's values; an undefined value has no row. */
export function longCsv(series, times?, header = 'id,time,y') {
  const rows = Object.entries(series).flatMap(([id, values]) =>
    [...values].flatMap((value, t) => (value === undefined ? [] : [`${id},${times?.[t] ?? t + 1},${value}`])),
  );
  return [header, ...rows].join('\n');
}

export async function refusal(promise) {
  const error = await promise.then(
    () => null,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error;
}

export const notesOf = ({ notes }) => notes.map(({ message }) => message).join('\n');

/** The analysis after a click on a fix of an error or a note. */
export function fixed(analysis, { fixes }, label) {
  return mergeAnalysis(analysis, fixes.find((fix) => fix.label.includes(label)).change);
}
