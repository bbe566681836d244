import { group } from 'd3-array';
import { filledCells } from '../records';
import type { Merge } from './sheet';

// Here the columns of a merge count as those of the records do.

const isWide = ({ from, to }: Merge): boolean => to.column > from.column;

/** Repeats the value of merged cells in each of them, for records that are handed over in order. */
export class MergeFiller {
  readonly filled = new Set<Merge>();
  private readonly byFirstRow: Map<number, Merge[]>;
  private open: { merge: Merge; text: string }[] = [];

  constructor(merges: Merge[]) {
    this.byFirstRow = group(merges, ({ from }) => from.row);
  }

  fill(record: string[], row: number): void {
    const starting = this.byFirstRow.get(row) ?? [];
    if (this.open.length + starting.length === 0) return;
    this.open = this.open.filter(({ merge }) => merge.to.row >= row);
    // What stands alone across a row is a heading or a footnote.
    const standsAlone = this.open.length === 0 && filledCells(record) === 1;
    for (const merge of starting) {
      const text = record[merge.from.column];
      if (text && !(standsAlone && isWide(merge))) this.open.push({ merge, text });
    }
    for (const { merge, text } of this.open)
      for (let column = merge.from.column; column <= merge.to.column && column < record.length; column++) {
        if (record[column] !== '') continue;
        record[column] = text;
        this.filled.add(merge);
      }
  }
}

/** The names of the columns, if `upper` is a row of merged headings over the further names in `lower`. */
function joinedNames(upper: string[], lower: string[], merges: Merge[]): string[] | undefined {
  const headings = merges.filter(
    (merge) => isWide(merge) && merge.from.row === merge.to.row && upper[merge.from.column],
  );
  const headingOver = upper.map((_, column) => {
    const merge = headings.find(({ from, to }) => column >= from.column && column <= to.column);
    return merge && upper[merge.from.column];
  });
  // Below an ordinary header, the first row of data has values under the single names too.
  const fits = lower.every((name, column) => (headingOver[column] ? name !== '' : !name || !upper[column]));
  if (headings.length === 0 || !fits) return undefined;
  const below = lower.filter((_, column) => headingOver[column]);
  const needsHeadings = headings.length > 1 && new Set(below).size < below.length;
  const hasNamesAbove = upper.some((name, column) => name && !headingOver[column]);
  if (!needsHeadings && !hasNamesAbove) return undefined;
  return lower.map((name, column) => {
    const repeats = below.indexOf(name) !== below.lastIndexOf(name);
    return repeats && headingOver[column] ? `${headingOver[column]} ${name}` : name || upper[column];
  });
}

/**
 * Turns a header of two rows, such as `Wave 1` merged over `mood` and `sleep`, into one, in place. Gives the row of
 * the names, if there was such a header.
 */
export function joinHeaderRows(head: string[][], merges: Merge[]): number | undefined {
  for (let row = 0; row + 1 < head.length; row++) {
    const own = merges.filter(({ from }) => from.row === row);
    const names = joinedNames(head[row], head[row + 1], own);
    if (names) {
      head[row] = names.map(() => '');
      head[row + 1] = names;
      return row + 1;
    }
    if (filledCells(head[row]) > 1) break;
  }
  return undefined;
}
