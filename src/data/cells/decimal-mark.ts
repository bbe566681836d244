import type { Column, Table } from '../table';
import { withoutFlag } from './flags';
import { isAmbiguous, markShownBy, type DecimalMark } from './numbers';
import { clean } from './text';

export interface MarkChoice {
  mark: DecimalMark;
  /** A cell such as 1.234 that nothing in the file settles. `isLikely`: the separator at least suggests `mark`. */
  doubt?: { text: string; isLikely: boolean };
}

interface Evidence {
  mark?: DecimalMark;
  ambiguous?: string;
}

/** Enough cells agree that reading on would change nothing: any that differ are refused later, by row. */
const SETTLED = 200;
const evidenceOfColumn = new WeakMap<Column, Evidence>();

function evidenceIn(column: Column): Evidence {
  let evidence = evidenceOfColumn.get(column);
  if (evidence) return evidence;
  evidence = {};
  const votes = { '.': 0, ',': 0 };
  for (let entry = 0; entry < column.entries && votes['.'] + votes[','] < SETTLED; entry++) {
    const typed = column.text(entry);
    if (!typed.includes('.') && !typed.includes(',')) continue;
    const text = withoutFlag(clean(typed));
    if (column.codes?.has(text)) continue;
    const shown = markShownBy(text);
    if (shown) votes[shown]++;
    else if (!evidence.ambiguous && isAmbiguous(text)) evidence.ambiguous = text;
  }
  if (votes['.'] + votes[','] > 0) evidence.mark = votes[','] > votes['.'] ? ',' : '.';
  evidenceOfColumn.set(column, evidence);
  return evidence;
}

const marksOfTable = new WeakMap<Table, DecimalMark[]>();

/** The column's own cells decide, then the other columns, then the separator. */
export function chooseDecimalMark(column: Column, table: Table): MarkChoice {
  const { mark, ambiguous: text } = evidenceIn(column);
  if (mark || !text) return { mark: mark ?? '.' };
  const { format, separator } = table.source;
  const hasPoint = text.includes('.');
  if (hasPoint && (format !== 'text' || separator === ',')) return { mark: '.' };
  if (!marksOfTable.has(table))
    marksOfTable.set(table, [...new Set(table.columns.flatMap((other) => evidenceIn(other).mark ?? []))]);
  const others = marksOfTable.get(table)!;
  if (others.length === 1) return { mark: others[0] };
  if (separator === ';') return { mark: hasPoint ? '.' : ',', doubt: { text, isLikely: !hasPoint } };
  return { mark: '.', doubt: { text, isLikely: hasPoint || separator === ',' } };
}
