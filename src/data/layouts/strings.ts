import { least } from 'd3-array';
import { InputError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { ColumnBuilder } from '../files/column-builder';
import { LIMITS, refusePast } from '../limits';
import type { Column } from '../table';
import { countedPeriods } from '../time/calendar';
import { readTimes } from '../time/times';
import { offsetsOf, rowsOfSlots, variableIn, type Frame } from './frame';
import { readSingleRows } from './units';

const SEPARATORS = ['->', '→', '>', '|', ';', ',', '-', '–', '/', ' ', '_', ':', '.'];
/** TraMineR's state-permanence spelling: `(A,3)` is A for three periods. */
const RUN = /^\((.+),\s*(\d+)\)$/;

export const isRuns = (text: string): boolean => /^\(\p{L}.*,\s*\d+\)$|^\(\d+,\d+\)-\(/u.test(text);

function split(text: string, separator: string): string[] {
  if (separator === '') return [...text];
  return text
    .replace(/^\[(.*)\]$/, '$1')
    .split(separator)
    .map((state) => state.trim().replace(/^(['"])(.*)\1$/, '$2'));
}

/** The mark that cuts a column's strings into a few states that recur; undefined where none does. */
export function detectStateSeparator(column: Column): string | undefined {
  const texts = Array.from({ length: Math.min(column.entries, 300) }, (_, entry) =>
    clean(column.text(entry)).slice(0, 5000),
  ).filter(Boolean);
  if (texts.some(isRuns)) return '-';
  if (readTimes(texts)?.grain === 'day') return undefined;
  const statesWith = (separator: string): number => {
    const series = texts.map((text) => split(text, separator));
    const states = series.flat();
    const distinct = new Set(states).size;
    const isCut = series.filter(({ length }) => length > 1).length * 2 > series.length;
    return isCut && distinct <= 5 * LIMITS.states && distinct <= Math.max(4, states.length / 3)
      ? distinct
      : Infinity;
  };
  // A mark inside the states' names, as in part-time, cuts them into more kinds of pieces than the right one.
  const fewest = least(SEPARATORS, statesWith)!;
  if (statesWith(fewest) < Infinity) return fewest;
  return texts.every((text) => /^[\p{L}\d.*?%]+$/u.test(text)) && statesWith('') < Infinity ? '' : undefined;
}

/** One row a unit, with its whole series in one cell. */
export function stringFrame(reader: Reader, { id, sequence = [] }: Columns): Frame {
  const units = readSingleRows(reader, id);
  const column = reader.column(sequence[0]);
  const separator = reader.analysis.file?.stateSeparator ?? detectStateSeparator(column);
  if (separator === undefined)
    throw new InputError(
      `${quote(column.name)} does not hold strings of states such as A-A-B. Name all the columns of the sequence, or set file.stateSeparator.`,
    );
  const { missing } = reader.facts(column);
  const states = new ColumnBuilder();
  const lengths = new Int32Array(units.ids.length);
  let total = 0;
  column.entryOfRow.forEach((entry, row) => {
    if (missing[entry]) return;
    const unit = units.unitOfRow[row];
    for (const piece of split(clean(column.text(entry)), separator)) {
      const [, state = piece, repeats = '1'] = (piece[0] === '(' && RUN.exec(piece)) || [];
      refusePast('periods', lengths[unit] + Number(repeats), 'Shorten the longest strings.');
      lengths[unit] += Number(repeats);
      for (let i = 0; i < Number(repeats); i++) states.add(state);
    }
    refusePast('values', (total += lengths[unit]), 'Use fewer units.');
  });
  const offsets = offsetsOf(lengths.length, (unit) => lengths[unit]);
  const rowOfSlot = rowsOfSlots(units, offsets);
  return {
    ...units,
    periods: countedPeriods(lengths.reduce((a, b) => Math.max(a, b))),
    offsets,
    starts: new Int32Array(lengths.length),
    rowOfSlot,
    outcomes: [
      variableIn(
        states.finish(column.name),
        rowOfSlot.map((_, slot) => slot),
      ),
    ],
  };
}
