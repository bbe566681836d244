import { range } from 'd3-array';
import type { Reader } from '../cells/reader';
import type { Fix } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { quoteAll } from '../../text/wording';
import { combinations, rowsByUnit } from '../guess/columns';
import { idColumns, outcomeColumns } from './layout';

const MOST_GROUPS = 500;
const MOST_TRIED = 8;
const ALIKE_STARTS = 0.75;

/**
 * Where two rows have one id and time because ids start again in each centre, school or the like: the fix that adds
 * that column to the id.
 */
export function fixOfSharedIds(reader: Reader, columns: Columns, [first, second]: number[]): Fix | undefined {
  const names = idColumns({ columns });
  const ids = names.map((name) => reader.column(name));
  const time = reader.column(columns.time!);
  const taken = [...ids, time, ...outcomeColumns({ columns }).map((name) => reader.column(name))];
  const rows = range(reader.table.rows);
  const group = reader.table.columns
    .filter((column) => !taken.includes(column) && column.entries <= MOST_GROUPS)
    .filter(({ entryOfRow }) => entryOfRow[first] !== entryOfRow[second])
    .sort((a, b) => a.entries - b.entries)
    .slice(0, MOST_TRIED)
    .find((column) => {
      const units = combinations([column, ...ids], rows);
      // A measure that changes over time would cut the series into pieces, few of which begin together.
      const firsts = rowsByUnit([column, ...ids], rows).map(([row]) => time.entryOfRow[row]);
      const together = firsts.filter((entry) => entry === firsts[0]).length;
      return (
        combinations([column, ...ids, time], rows) === rows.length &&
        2 * units <= rows.length &&
        together > ALIKE_STARTS * units
      );
    });
  return (
    group && {
      label: `Name the units by ${quoteAll([group.name, ...names])} together`,
      change: { columns: { id: [group.name, ...names] } },
    }
  );
}
