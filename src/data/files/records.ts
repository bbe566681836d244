import { isNumber } from '../cells/numbers';

const FOOTNOTE =
  /^\s*((sources?|notes?|quelle|fuente|fonte)\s*[:.]|(grand )?(totals?|sum)\s*:?\s*$|[*#]+ |©|\(\d+ rows?\b)/i;

export function filledCells(record: string[]): number {
  return record.filter((cell) => cell.trim() !== '').length;
}

/** How far the cells that are not empty reach. */
export function extent(record: string[]): number {
  return record.findLastIndex((cell) => cell.trim() !== '') + 1;
}

/** The line under a Markdown or SQL header, and the fence around a pasted table. */
export function isRule(record: string[]): boolean {
  const opening = record[0] || record[1] || '';
  return (
    '-=:`+ '.includes(opening[0]) &&
    /^(```\w*|[-=:+| ]*[-=]{3}[-=:+| ]*)$/.test(opening) &&
    record.every((cell) => cell === opening || !/\w/.test(cell))
  );
}

/** A title, a comment or Excel's `sep=;`. */
export function isRemark(record: string[], width: number): boolean {
  if (/^sep=/i.test(record[0]) || (record[0].startsWith('#') && extent(record) !== width)) return true;
  return (width > 1 && extent(record) === 1) || (width > 2 && filledCells(record) === 1);
}

/** Words at the left of a row that is otherwise empty. `standsApart`: it follows a blank row or another such. */
export function mayBeFootnote(record: string[], width: number, standsApart: boolean): boolean {
  const [opening] = record;
  if (opening[0] >= '0' && opening[0] <= '9' && !standsApart) return false;
  if (FOOTNOTE.test(opening)) return true;
  if (width === 1 || record[width - 1] || isNumber(opening.trim())) return false;
  const isPhrase = opening.trim().includes(' ');
  return filledCells(record) === 1
    ? isPhrase || standsApart
    : isPhrase && standsApart && filledCells(record) <= 2;
}
