import { isUsualMissing } from '../cells/missing';
import { isNumber } from '../cells/numbers';
import { clean } from '../cells/text';
import { ROW_NAMES } from '../table';
import { extent, filledCells, isRemark } from './records';

const LATEST_HEADER = 40;
const LONGEST_TITLE = 10;
const MOST_CAPTIONS = 2;

/** Numbers that rise evenly, or rising years, name periods. */
function namesPeriods(numbers: number[]): boolean {
  const rises = numbers.slice(1).map((value, i) => value - numbers[i]);
  const areYears = numbers.every((value) => Number.isInteger(value) && value >= 1800 && value <= 2200);
  if (areYears)
    return rises.length >= 1 && (rises.every((rise) => rise > 0) || rises.every((rise) => rise === -1));
  return (
    rises.length >= 2 &&
    numbers.every(Number.isInteger) &&
    rises.every((rise) => rise > 0 && rise === rises[0])
  );
}

/** Whether a record differs from those below it as names differ from values. */
function looksLikeHeader(record: string[], below: string[][]): boolean {
  const names = record.map(clean);
  const others = below.filter(
    (other) => clean(other[0]) !== names[0] || clean(other[1] ?? '') !== (names[1] ?? ''),
  );
  // Files that were joined repeat their header now and then; data may repeat a row often.
  const body = new Set(names).size === names.length && others.length * 3 >= below.length * 2 ? others : below;
  let recurs = 0;
  for (const [j, name] of names.entries()) {
    if (isUsualMissing(name) || isNumber(name)) continue;
    const values = body.map((other) => clean(other[j] ?? '')).filter((value) => !isUsualMissing(value));
    if (values.some((value) => value.toLowerCase() === name.toLowerCase())) recurs++;
    else if (values.length > 0 && values.filter(isNumber).length >= 0.9 * values.length) return true;
  }
  const numbers = names.filter(isNumber);
  const areStrings = names.some((name) => /^([^-]+-){3}/.test(name));
  return recurs === 0 && !areStrings && (numbers.length === 0 || namesPeriods(numbers.map(Number)));
}

const holdsNumber = (record: string[]): boolean => record.some((cell) => isNumber(clean(cell)));

/** Where among the first records the header lies, or where the data begins if there is none. */
export function findHeader(head: string[][]): { at: number; isHeader: boolean } {
  const places = [...head.keys()].filter((at) => extent(head[at]) > 0);
  const records = places.map((at) => head[at]);
  const extents = records
    .slice(records.length >> 1)
    .map(extent)
    .sort((a, b) => a - b);
  const width = extents[extents.length >> 1] ?? 0;
  const isFull = (record: string[]): boolean =>
    filledCells(record) + (record[0].trim() === '' ? 1 : 0) >= width;

  // A title with a separator in it gives way to a fuller header soon after, or to one below a blank row.
  const givesWay = (i: number): boolean => {
    const next = records.findIndex((other, k) => k > i && k <= i + LONGEST_TITLE && isFull(other));
    if (next < 0 || !looksLikeHeader(records[next], records.slice(next + 1))) return false;
    const standsApart = places[next] - places[i] > next - i;
    if (isFull(records[i])) return standsApart && !holdsNumber(records[next]);
    return standsApart || !(hasRowNames(records[i], records.slice(i + 1)) && holdsNumber(records[i + 1]));
  };
  const found = records
    .slice(0, LATEST_HEADER)
    .findIndex((record, i) => !isRemark(record, width) && !givesWay(i));
  if (found < 0) return { at: places[0] ?? 0, isHeader: true };
  const [record, ...below] = records.slice(found);
  return {
    at: places[found],
    isHeader: looksLikeHeader(hasRowNames(record, below) ? ['', ...record] : record, below),
  };
}

/** R's write.table leaves the row names out of the header, which is then one cell short. */
export function hasRowNames(header: string[], below: string[][]): boolean {
  const rows = below.filter((record) => extent(record) > 1);
  return (
    rows.length > 0 &&
    rows.every((record) => record.length === header.length + 1) &&
    rows.some((record) => extent(record) > header.length) &&
    new Set(rows.map((record) => record[0])).size === rows.length
  );
}

/**
 * Rows right below the header that hold words, such as `(years)`, where all later rows hold numbers, or that give
 * each of several columns of states a text that is none of them.
 */
export function countCaptionRows(body: string[][]): number {
  const later = body.slice(MOST_CAPTIONS).map((record) => record.map(clean));
  const valuesOf = Array.from(body[0] ?? [], (_, j) =>
    later.map((record) => record[j] ?? '').filter((value) => !isUsualMissing(value)),
  );
  const numeric = [...valuesOf.keys()].filter(
    (j) => valuesOf[j].length >= 3 && valuesOf[j].filter(isNumber).length >= 0.9 * valuesOf[j].length,
  );
  const recurring = [...valuesOf.keys()].filter(
    (j) => valuesOf[j].length >= 8 && new Set(valuesOf[j]).size * 2 <= valuesOf[j].length,
  );
  const isCaption = (record: string[]): boolean => {
    const cells = record.map(clean);
    const wordsIn = (columns: number[]): string[] =>
      columns.map((j) => cells[j] ?? '').filter((cell) => !isUsualMissing(cell));
    const words = wordsIn(numeric);
    const isUnit = (cell: string): boolean => /^[[(].*[\])]$/.test(cell);
    const holdsData = cells.some(
      (cell, j) => !isUsualMissing(cell) && (isNumber(cell) || valuesOf[j]?.includes(cell)),
    );
    const describes = new Set(wordsIn([...numeric, ...recurring])).size > (words.length > 0 ? 1 : 2);
    return !holdsData && (describes || words.some(isUnit) || (words.length > 0 && cells[0] === ''));
  };
  return Math.max(
    0,
    body.slice(0, MOST_CAPTIONS + 1).findIndex((record) => !isCaption(record)),
  );
}

/** Every column gets a name of its own. */
export function nameColumns(header: string[]): { names: string[]; repeated: string[] } {
  const taken = new Map<string, number>();
  const repeated = new Set<string>();
  const names = header.map((cell, j) => {
    const typed = clean(cell) || (j === 0 ? ROW_NAMES : `column ${j + 1}`);
    let name = typed;
    while (taken.has(name)) {
      taken.set(typed, taken.get(typed)! + 1);
      name = `${typed} (${taken.get(typed)})`;
      repeated.add(typed);
    }
    taken.set(name, 1);
    return name;
  });
  return { names, repeated: [...repeated] };
}
