import { sum } from 'd3-array';
import { InputError, RoleError, type Fix } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { worded } from '../../text/phrase';
import { counted, quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { cellText, ROW_NAMES } from '../table';
import type { Calendar } from '../time/calendar';
import { offsetsOf, variableIn, type Frame } from './frame';
import { fixOfSharedIds } from './shared-ids';
import { FOLLOW_ROWS, readPeriods, type FarTime, type Spans } from './spans';
import { readSpells } from './spells';
import { leaveOut, readUnits } from './units';

/** Units with times of their own, such as visits or clicks, are nearly all gaps on a shared calendar. */
function checkDensity(reader: Reader, time: string, slots: number, calendar: Calendar, far?: FarTime): void {
  const share = reader.table.rows / slots;
  if (share >= 0.4 || reader.analysis.prepare?.step !== undefined) return;
  const finding = `On the calendar of ${quote(time)}, ${Math.floor(100 * (1 - share))}% of the periods within the series are gaps.`;
  const advice = 'If units have times of their own, set prepare.step to "rows".';
  if (share >= 0.1) return reader.note(`${finding} ${advice}`, FOLLOW_ROWS);
  const step = calendar.waves ? 'waves' : calendar.step;
  if (far)
    throw new InputError(`${finding} ${worded(far.finding)} Correct it, or list it under "missing".`, [
      far.fix,
      FOLLOW_ROWS,
    ]);
  throw new RoleError(`${finding} Look for a mistyped time. ${advice}`, [
    FOLLOW_ROWS,
    { label: 'Keep the gaps', change: { prepare: { step } } },
  ]);
}

function clash(reader: Reader, columns: Columns, id: string, period: string, rows: number[]): RoleError {
  const { spell, time } = columns;
  const lines = `rows ${rows.map(reader.table.lineOf).join(' and ')}`;
  if (!spell)
    return new RoleError(
      `Unit ${quote(id)} has two rows for ${time} ${period} (${lines}). Choose other id or time columns, or remove one of the rows.`,
      [fixOfSharedIds(reader, columns, rows) ?? FOLLOW_ROWS],
    );
  return new RoleError(
    `Unit ${quote(id)} has two spells in period ${period} (${lines}). Correct one of them, or set columns.spell.overlap.`,
    [overlapFix(spell, 'later'), overlapFix(spell, 'earlier')],
  );
}

function overlapFix(spell: Columns['spell'], overlap: 'later' | 'earlier'): Fix {
  return { label: `Keep the ${overlap} spell`, change: { columns: { spell: { ...spell, overlap } } } };
}

/** Which of two spells gets a period that both claim. Unless the user says, only one where they meet may be shared. */
function winnerOf({ spell }: Columns, { from, to }: Spans, a: number, b: number): number | undefined {
  if (!spell) return undefined;
  const [earlier, later] = [a, b].sort((x, y) => from[x] - from[y] || to[x] - to[y] || x - y);
  if (spell.overlap) return spell.overlap === 'later' ? later : earlier;
  return to[earlier] === from[later] ? later : undefined;
}

function noteShared(reader: Reader, { spell }: Columns, shared: Set<number>): void {
  if (shared.size === 0) return;
  const { overlap = 'later' } = spell!;
  reader.settle(overlapFix(spell, overlap).change);
  reader.note(
    `Two spells claim the same period ${counted(shared.size, 'time')}. The ${overlap} spell gets it.`,
    overlapFix(spell, overlap === 'later' ? 'earlier' : 'later'),
  );
}

/** One row for a unit in a period, or in a spell of periods. The rows may come in any order. */
export function longFrame(reader: Reader, columns: Columns, fitted?: Calendar): Frame {
  const { table } = reader;
  const units = readUnits(reader, columns.id);
  const { ids, unitOfRow } = units;
  const spans = columns.spell
    ? readSpells(reader, columns.spell, units, fitted)
    : readPeriods(reader, columns, units, fitted);
  const { from, to, periods, calendar } = spans;

  const starts = new Int32Array(ids.length).fill(periods.length);
  const ends = new Int32Array(ids.length);
  const timeless: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    const unit = unitOfRow[row];
    if (from[row] < 0) timeless.push(row);
    else {
      starts[unit] = Math.min(starts[unit], from[row]);
      ends[unit] = Math.max(ends[unit], to[row] + 1);
    }
  }
  for (const row of timeless)
    if (ends[unitOfRow[row]] === 0) leaveOut(units, unitOfRow[row], 'None of its rows has a time.');
  if (timeless.length > 0)
    reader.note(
      `Skipped ${counted(timeless.length, 'row')} without a time, the first in row ${table.lineOf(timeless[0])}.`,
    );

  const lengths = ends.map((end, unit) => Math.max(0, end - starts[unit]));
  if (columns.time !== undefined && calendar && !fitted)
    checkDensity(reader, columns.time, sum(lengths), calendar, spans.far);
  const offsets = offsetsOf(ids.length, (unit) => lengths[unit]);
  const rowOfSlot = new Int32Array(offsets[ids.length]).fill(-1);
  const compared = table.columns.filter(({ name }) => name !== ROW_NAMES);
  const copies = new Set<number>();
  const shared = new Set<number>();
  for (let row = 0; row < table.rows; row++) {
    const unit = unitOfRow[row];
    for (let period = from[row]; period >= 0 && period <= to[row]; period++) {
      const slot = offsets[unit] + period - starts[unit];
      const other = rowOfSlot[slot];
      if (other < 0) rowOfSlot[slot] = row;
      else if (compared.every((column) => clean(cellText(column, row)) === clean(cellText(column, other))))
        copies.add(row);
      else {
        const winner = winnerOf(columns, spans, other, row);
        if (winner === undefined) throw clash(reader, columns, ids[unit], periods[period], [other, row]);
        rowOfSlot[slot] = winner;
        shared.add(slot);
      }
    }
  }
  noteShared(reader, columns, shared);
  if (copies.size > 0)
    reader.note(
      `Skipped ${counted(copies.size, 'row')} that only repeated another, the first in row ${table.lineOf([...copies][0])}.`,
    );
  const outcomes = columns.outcome!.map((name) => variableIn(reader.column(name), rowOfSlot));
  return { ...units, periods, offsets, starts, rowOfSlot, outcomes, calendar };
}
