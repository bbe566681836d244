import { RoleError } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import { codedTimes } from '../cells/labels';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { refusePast } from '../limits';
import type { Column } from '../table';
import { parseOccasions } from '../time/occasions';
import type { Grain } from '../time/spellings';
import { firstUnreadable, readTimes, type Times } from '../time/times';
import {
  agreedOrder,
  inferVisits,
  MOST_VISITS,
  noteRareVisits,
  orderPastTurn,
  placeVisits,
  settleVisits,
  visitName,
} from './visits';

/** The distinct times of one or more columns, and which of them each row has: -1 where it has none. */
export interface RowTimes {
  times: Times;
  timeOfRow: Int32Array[];
  /** Of each time as it is typed, where one cell holds it. */
  texts?: string[];
  /** The texts are value labels, which name the periods. */
  areLabels?: boolean;
  /** Named visits in their order, with those that the file lacks. */
  visits?: { names: string[]; times: number[] };
}

interface Context {
  /** The units' rows show the order of named visits. */
  unitOfRow: Int32Array;
  /** The grain of the fit, for new cases. */
  grain?: Grain;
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

/** Names of visits, and not dates or numbers of which one is mistyped. */
function mayNameVisits(texts: string[]): boolean {
  const alone = texts.map((text) => (/^[\d\s.,/-]+$|\d{4}/.test(text) ? readTimes([text]) : null));
  if (2 * alone.filter(Boolean).length < texts.length) return true;
  const occasions = parseOccasions(texts);
  return alone.every((time, i) =>
    time ? time.grain === 'number' : occasions[i] && /\p{L}{2}/u.test(texts[i]),
  );
}

/** A word that many units have before their numbers, as grade K is before grade 1. */
function opensNumbers(texts: string[], timeOfRow: Int32Array, [first, ...rest]: number[] = []): boolean {
  const isCommon = 2 * texts.length * timeOfRow.filter((time) => time === first).length > timeOfRow.length;
  return isCommon && /^\p{L}+$/u.test(texts[first]) && rest.every((at) => /^\d\d?$/.test(texts[at]));
}

/** Settles `prepare.periods` where the times are names, or numbers that begin anew at midnight or New Year. */
function findVisits(
  reader: Reader,
  column: Column,
  { texts, timeOfRow }: Required<Pick<RowTimes, 'texts' | 'timeOfRow'>>,
  times: Times | null,
  unitOfRow: Int32Array,
): void {
  if (times) {
    const mayTurn =
      times.grain === 'number' &&
      texts.length <= MOST_VISITS &&
      Math.min(...times.values) <= 100 &&
      times.values[0] > Math.min(...times.values);
    const order =
      mayTurn && orderPastTurn(texts, times.values, agreedOrder(texts.length, timeOfRow[0], unitOfRow));
    if (order) settleVisits(reader, column.name, order, "of the units' rows");
    return;
  }
  if (texts.length > MOST_VISITS) return;
  const keys = texts.map((text) => visitName(text).toLowerCase());
  const distinct = [...new Set(keys)];
  const names = distinct.map((key) => visitName(texts[keys.indexOf(key)]));
  const visitOfText = keys.map((key) => distinct.indexOf(key));
  const visitOfRow = timeOfRow[0].map((time) => visitOfText[time] ?? -1);
  const agreed = agreedOrder(names.length, visitOfRow, unitOfRow);
  if (!mayNameVisits(names) && !opensNumbers(names, visitOfRow, agreed)) return;
  const found = inferVisits(names, agreed);
  if (found) {
    settleVisits(reader, column.name, found.order, found.basis);
    noteRareVisits(reader, column, texts, timeOfRow[0]);
  } else if (typeof reader.analysis.prepare?.step !== 'string')
    throw new RoleError(
      `Neither the names of the times in ${quote(column.name)} nor the units' rows give them an order. List ${quoteAll(names)} in order in prepare.periods.`,
      [{ label: 'Take them as they first appear', change: { prepare: { periods: names } } }],
    );
}

function unreadable(reader: Reader, columns: Column[], texts: string[], timeOfRow: Int32Array[]): RoleError {
  const faulty = firstUnreadable(texts, reader.analysis.file);
  const j = timeOfRow.findIndex((ofRow) => ofRow.includes(faulty));
  const line = reader.table.lineOf(timeOfRow[j].indexOf(faulty));
  return new RoleError(
    `Row ${line} of ${quote(columns[j].name)} holds ${quote(texts[faulty])}, which is not a time` +
      `${faulty > 0 ? ` like ${quote(texts[0])}` : ''}. Correct it, or set prepare.step to "waves" to take the times in the order of the file.`,
    [
      { label: 'Take the times in the order of the file', change: { prepare: { step: 'waves' } } },
      reader.missingFix(texts[faulty], columns),
    ],
  );
}

export function readRowTimes(reader: Reader, columns: Column[], { unitOfRow, grain }: Context): RowTimes {
  const read = distinctTexts(reader, columns);
  const { texts, timeOfRow } = read;
  const [column] = columns;
  if (texts.length === 0)
    throw new RoleError(`The time column ${quote(column.name)} is empty. Choose another.`);
  const coded = codedTimes(column, texts);
  const times = coded ? null : readTimes(texts, reader.analysis.file, grain);
  if (!coded && columns.length === 1 && !reader.analysis.prepare?.periods)
    findVisits(reader, column, read, times, unitOfRow);
  const { periods, step } = reader.analysis.prepare ?? {};
  if (periods) {
    const placed = placeVisits(reader, column.name, texts);
    const values = placed.places.map((place) => placed.times[place]);
    return {
      times: { grain: 'number', values },
      timeOfRow,
      visits: { names: placed.visits, times: placed.times },
    };
  }
  if (times) return { ...read, times };
  if (!coded && typeof step !== 'string') throw unreadable(reader, columns, texts, timeOfRow);
  return { ...read, times: { grain: 'number', values: coded ?? [...texts.keys()] }, areLabels: true };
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
