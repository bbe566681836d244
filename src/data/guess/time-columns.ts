import { pairs, range } from 'd3-array';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { cellText, type Column } from '../table';
import { measureOf } from '../time/names';
import { readTimes } from '../time/times';
import { holdsStates } from './columns';
import { timeHint } from './names';
import type { Run } from './runs';

const SAMPLED_CELLS = 2000;

/** Columns such as `age1`, `age2`, which say when each unit was seen: named for a time, and rising along each row. */
export function holdsOwnTimes(reader: Reader, { columns, stem }: Run): boolean {
  if (timeHint(stem) === 0 && timeHint(measureOf(columns.at(-1)!.name)) === 0) return false;
  const rows = range(Math.min(reader.table.rows, Math.ceil(SAMPLED_CELLS / columns.length))).map((row) =>
    columns
      .filter((column) => !reader.facts(column).missing[column.entryOfRow[row]])
      .map((column) => clean(cellText(column, row))),
  );
  const texts = [...new Set(rows.flat())];
  const times = readTimes(texts, reader.analysis.file);
  if (!times) return false;
  const valueOf = new Map(texts.map((text, at) => [text, times.values[at]]));
  const steps = rows.flatMap((row) => pairs(row));
  return steps.filter(([a, b]) => valueOf.get(a)! < valueOf.get(b)!).length > 0.95 * steps.length;
}

/** The columns that hold the times of a series of amounts, where its own names only number the visits. */
export function timesOf(reader: Reader, run: Run, runs: Run[]): Column[] | undefined {
  const alongside = runs.filter(
    (other) => other !== run && other.side === run.side && String(other.times) === String(run.times),
  );
  const clock = alongside.find((other) => holdsOwnTimes(reader, other));
  return run.isDated || holdsStates(reader, run.columns) ? undefined : clock?.columns;
}
