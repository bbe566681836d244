import { isUsualMissing } from '../cells/missing';
import { isNumber } from '../cells/numbers';
import { clean } from '../cells/text';
import { ROW_NAMES } from '../table';

const LATEST_HEADER = 40;

export function filledCells(record: string[]): number {
  return record.filter((cell) => cell.trim() !== '').length;
}

/** How far the cells that are not empty reach. */
export function extent(record: string[]): number {
  return record.findLastIndex((cell) => cell.trim() !== '') + 1;
}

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
  const areDistinct = new Set(names).size === names.length;
  const body = below.filter(
    (other) => !areDistinct || clean(other[0]) !== names[0] || clean(other[1] ?? '') !== (names[1] ?? ''),
  );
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

/** Where among the first records the header lies, or where the data begins if there is none. */
export function findHeader(head: string[][]): { at: number; isHeader: boolean } {
  const filled = head.flatMap((record, at) => (extent(record) > 0 ? [{ record, at }] : []));
  const extents = filled
    .slice(filled.length >> 1)
    .map(({ record }) => extent(record))
    .sort((a, b) => a - b);
  const width = extents[extents.length >> 1] ?? 0;
  const below = (i: number): string[][] => filled.slice(i + 1).map(({ record }) => record);
  const isShort = (record: string[]): boolean =>
    /^"?sep=/i.test(record[0]) ||
    (record[0].startsWith('#') && extent(record) !== width) ||
    (width > 1 && extent(record) === 1) ||
    (width > 2 && filledCells(record) === 1);

  const candidates = filled.slice(0, LATEST_HEADER);
  for (const [i, { record, at }] of candidates.entries()) {
    if (isShort(record)) continue;
    const isFull = filledCells(record) >= width;
    // A title with a comma in it gives way to a better header further down.
    const next = candidates.findIndex(
      (other, k) => k > i && k <= i + 10 && filledCells(other.record) >= width,
    );
    const standsApart = next > 0 && candidates[next].at - at > next - i;
    const isOutdone =
      next > 0 &&
      (!isFull || standsApart) &&
      looksLikeHeader(candidates[next].record, below(next)) &&
      (!isFull || !candidates[next].record.some((cell) => isNumber(clean(cell))));
    const lacksRowName = record.length === filled[i + 1]?.record.length - 1;
    if (
      isOutdone &&
      !(lacksRowName && !standsApart && filled[i + 1].record.some((cell) => isNumber(clean(cell))))
    )
      continue;
    return {
      at,
      isHeader: looksLikeHeader(
        lacksRowName && hasRowNames(record, below(i)) ? ['', ...record] : record,
        below(i),
      ),
    };
  }
  return { at: filled[0]?.at ?? 0, isHeader: true };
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
