import { InputError } from '../../analysis/errors';
import { quote } from '../../text/wording';
import { codedTimes } from '../cells/labels';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { refusePast } from '../limits';
import type { Column } from '../table';
import { monthNamed } from '../time/spellings';
import { firstUnreadable, readTimes, type Times } from '../time/times';

/** The distinct times of one or more columns, and which of them each row has: -1 where it has none. */
export interface RowTimes {
  times: Times;
  timeOfRow: Int32Array[];
  /** Of each time, where the times are words that stand in the order of the file. */
  words?: string[];
}

const SAMPLED_UNITS = 2000;

function distinctTexts(reader: Reader, columns: Column[]): { texts: string[]; timeOfRow: Int32Array[] } {
  const found = new Map<string, number>();
  const timeOfRow = columns.map((column) => {
    const { missing } = reader.facts(column);
    const timeOfEntry = Int32Array.from(missing, (isMissing, entry) => {
      if (isMissing) return -1;
      const text = clean(column.text(entry));
      if (!found.has(text))
        refusePast('times', found.set(text, found.size).size, 'Round them to days or months.');
      return found.get(text)!;
    });
    const ofRow = new Int32Array(column.entryOfRow);
    for (let row = 0; row < ofRow.length; row++) ofRow[row] = timeOfEntry[ofRow[row]];
    return ofRow;
  });
  return { texts: [...found.keys()], timeOfRow };
}

export function readRowTimes(reader: Reader, columns: Column[]): RowTimes {
  const { texts, timeOfRow } = distinctTexts(reader, columns);
  const { file, prepare } = reader.analysis;
  const { name } = columns[0];
  if (texts.length === 0) throw new InputError(`The time column ${quote(name)} is empty. Choose another.`);
  const coded = codedTimes(columns[0], texts);
  if (coded) return { times: { grain: 'number', values: coded }, timeOfRow, words: texts };
  const times = readTimes(texts, file);
  if (times) return { times, timeOfRow };
  if (typeof prepare?.step === 'string')
    return {
      times: { grain: 'number', values: [...texts.keys()] },
      timeOfRow,
      words: texts,
    };

  const faulty = firstUnreadable(texts, file);
  const j = timeOfRow.findIndex((ofRow) => ofRow.includes(faulty));
  const line = reader.table.lineOf(timeOfRow[j].indexOf(faulty));
  throw new InputError(
    `Row ${line} of ${quote(columns[j].name)} holds ${quote(texts[faulty])}, which is not a time` +
      `${faulty > 0 ? ` like ${quote(texts[0])}` : ''}. Correct it, or set prepare.step to "waves" to take the times in the order of the file.`,
    [
      { label: 'Take the times in the order of the file', change: { prepare: { step: 'waves' } } },
      reader.missingFix(texts[faulty], columns),
    ],
  );
}

/** Years in one column, and months or quarters in another. */
export function readSplitTimes(reader: Reader, yearColumn: Column, partColumn: Column): RowTimes {
  const years = reader.numbers(yearColumn);
  const { missing } = reader.facts(partColumn);
  const parts = Array.from(missing, (isMissing, entry) => {
    if (isMissing) return NaN;
    const text = clean(partColumn.text(entry));
    const typed = (monthNamed(text) ?? Number(/^\D?(\d\d?)(\.0+)?$/.exec(text)?.[1]) - 1) + 1;
    const part = Number.isNaN(typed) ? (partColumn.codes?.get(text) ?? NaN) : typed;
    if (part >= 1 && part <= 12) return part;
    throw new InputError(
      `${reader.place(partColumn, entry)} holds ${quote(text)}, which is not a month or a quarter.`,
    );
  });
  const areMonths = /^m/i.test(partColumn.name) || parts.some((part) => part > 4);
  const found = new Map<number, number>();
  const ofRow = Int32Array.from(yearColumn.entryOfRow, (entry, row) => {
    const value = years[entry] * (areMonths ? 12 : 4) + parts[partColumn.entryOfRow[row]] - 1;
    if (Number.isNaN(value)) return -1;
    if (!found.has(value)) found.set(value, found.size);
    return found.get(value)!;
  });
  if (found.size === 0)
    throw new InputError(`No row has both ${quote(yearColumn.name)} and ${quote(partColumn.name)}.`);
  return { times: { grain: areMonths ? 'month' : 'quarter', values: [...found.keys()] }, timeOfRow: [ofRow] };
}

/** The times of units from all over the file, from which the step is inferred. */
export function sampleSeries(unitOfRow: Int32Array, units: number, timeOfRow: Int32Array[]): number[][] {
  const stride = Math.ceil(Math.max(units / SAMPLED_UNITS, unitOfRow.length / 500_000));
  const series = Array.from({ length: Math.ceil(units / stride) }, (): number[] => []);
  for (const ofRow of timeOfRow)
    for (let row = 0; row < ofRow.length; row++)
      if (unitOfRow[row] % stride === 0 && ofRow[row] >= 0) series[unitOfRow[row] / stride].push(ofRow[row]);
  return series;
}
