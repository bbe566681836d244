import { range } from 'd3-array';
import { InputError, RoleError } from '../../analysis/errors';
import type { Columns } from '../../analysis/schema';
import { counted, quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { refusePast } from '../limits';
import type { Column } from '../table';
import { countedPeriods, type Calendar } from '../time/calendar';
import { placeTimes } from '../time/placement';
import { inGrain } from '../time/grain';
import type { Grain } from '../time/spellings';
import { settleOpenEnds } from './open-ends';
import { readRowTimes, type RowTimes } from './row-times';
import { placeRowTimes, spansOf, type Spans } from './spans';
import { readSplitTimes } from './split-times';
import type { Units } from './units';

type Spell = NonNullable<Columns['spell']>;

const GRAINS_OF_DURATIONS: [RegExp, Grain][] = [
  [/day|tage/i, 'day'],
  [/week|woche/i, 'week'],
  [/mon|mth/i, 'month'],
  [/year|yr|jahr/i, 'year'],
];

/** A spell without an end goes on to the end of the calendar. */
function settleEnds(reader: Reader, { from, to, periods }: Spans, exclusive = false): void {
  let open = 0;
  to.forEach((end, row) => {
    if (from[row] < 0) return;
    if (end < 0) open++;
    else if (end < from[row])
      throw new RoleError(
        `The spell in row ${reader.table.lineOf(row)} ends before it begins. Correct it, or swap the two columns.`,
      );
    to[row] = end < 0 ? periods.length - 1 : end - Number(exclusive);
  });
  if (open > 0)
    reader.note(`${counted(open, 'spell')} without an end taken to last until ${periods.at(-1)}.`);
}

/** Of each row; NaN where it is missing. */
function readDurations(reader: Reader, column: Column): Float64Array {
  const numbers = reader.numbers(column);
  const faulty = numbers.findIndex((value) => value < 0 || value % 1 > 0);
  if (faulty >= 0)
    throw new RoleError(
      `${reader.place(column, faulty)} holds ${numbers[faulty]}, which is not a number of periods. Give durations as whole numbers.`,
      [reader.missingFix(String(numbers[faulty]), [column])],
    );
  return Float64Array.from(column.entryOfRow, (entry) => numbers[entry]);
}

/** Each spell begins after the unit's last. Nothing tells when those after one without a duration begin. */
function chainSpells(reader: Reader, { order, duration }: Spell, { ids, unitOfRow }: Units): Spans {
  const durations = readDurations(reader, reader.column(duration!));
  const rows = range(unitOfRow.length);
  if (order === undefined) reader.note("Each unit's spells follow each other in the order of the file.");
  else {
    const { times, timeOfRow } = readRowTimes(reader, [reader.column(order)], { unitOfRow });
    const placeOf = (row: number): number => times.values[timeOfRow[0][row]] ?? Number.MAX_VALUE;
    rows.sort((a, b) => placeOf(a) - placeOf(b));
  }
  const reached = new Float64Array(ids.length);
  const from = new Int32Array(rows.length).fill(-1);
  const to = new Int32Array(rows.length).fill(-1);
  let longest = 1;
  for (const row of rows) {
    const start = reached[unitOfRow[row]];
    const end = start + durations[row];
    reached[unitOfRow[row]] = end;
    if (Number.isNaN(end)) continue;
    refusePast('periods', end, `Look for a mistyped duration in ${quote(duration!)}.`);
    longest = Math.max(longest, end);
    from[row] = start;
    to[row] = end - 1;
  }
  return { from, to, periods: countedPeriods(longest) };
}

/** Durations count in what their column is named for, or else in what the beginnings count in. */
function spellsOfDurations(reader: Reader, read: RowTimes, duration: Column, fitted?: Calendar): Spans {
  const durations = readDurations(reader, duration);
  const named = GRAINS_OF_DURATIONS.find(([name]) => name.test(duration.name))?.[1];
  const starts = inGrain(read.times, [], named ?? read.times.grain);
  if (named && starts.grain !== named && starts.grain !== 'number')
    throw new RoleError(
      `${quote(duration.name)} counts in ${named}s, but the spells do not begin in them. Give their ends instead.`,
    );
  const values = [...starts.values];
  const [from] = read.timeOfRow;
  const to = from.map((time, row) => {
    const isOpen = time < 0 || Number.isNaN(durations[row]);
    return isOpen ? -1 : values.push(values[time] + Math.max(1, durations[row]) - 1) - 1;
  });
  const times = { ...starts, values };
  const spans = spansOf(
    { times, timeOfRow: [from, to] },
    placeTimes(reader, times, null, quote(duration.name), fitted),
  );
  settleEnds(reader, spans);
  for (const [row, length] of durations.entries()) if (length === 0) to[row] = from[row] - 1;
  return spans;
}

function checkSpell({ from, to, duration, fromSubperiod, toSubperiod }: Spell): void {
  const hasEnds = from !== undefined && to !== undefined;
  if (duration === undefined ? !hasEnds : to !== undefined)
    throw new InputError('columns.spell needs "from" and "to", or else a "duration".');
  if (hasEnds && (fromSubperiod === undefined) !== (toSubperiod === undefined))
    throw new InputError('columns.spell needs both "fromSubperiod" and "toSubperiod", or neither.');
}

/** The first and last period of each spell. */
export function readSpells(reader: Reader, spell: Spell, units: Units, fitted?: Calendar): Spans {
  checkSpell(spell);
  if (spell.from === undefined) return chainSpells(reader, spell, units);
  const find = (...names: (string | undefined)[]): Column[] =>
    names.flatMap((name) => (name === undefined ? [] : reader.column(name)));
  const ends = find(spell.from, spell.to);
  const parts = find(spell.fromSubperiod, spell.toSubperiod);
  if (ends.length > 1) settleOpenEnds(reader, ends[0], ends[1]);
  const read =
    parts.length > 0
      ? readSplitTimes(
          reader,
          ends.map((year, j) => [year, parts[j]]),
          fitted?.grain,
        )
      : readRowTimes(reader, ends, { unitOfRow: units.unitOfRow, grain: fitted?.grain });
  if (spell.duration !== undefined)
    return spellsOfDurations(reader, read, reader.column(spell.duration), fitted);
  const spans = spansOf(read, placeRowTimes(reader, read, ends, null, fitted));
  settleEnds(reader, spans, spell.exclusive);
  return spans;
}
