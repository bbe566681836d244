import { pairs } from 'd3-array';
import type { Columns } from '../../analysis/schema';
import { noteOf, type Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { mayMeanOpen } from '../layouts/open-ends';
import { cellText, type Column } from '../table';
import { monthNamed } from '../time/spellings';
import { readTimes } from '../time/times';
import { best, givenIds, idOf, without, type Attempt } from './attempt';
import { combinations, hasOneRowEach, holdsTimes, rowsByUnit, sampleRows, sampleTexts } from './columns';
import { guessDurations, type FoundSpells } from './durations';
import { counterName, fromName, idHint, toName } from './names';
import { guessOutcome } from './outcome';

type Roles = NonNullable<Columns['spell']>;

interface Spell {
  unit: number;
  from: number;
  to: number;
}

const SAMPLED_SPELLS = 500;
/** Ends with names that say nothing are looked for among the first columns only. */
const LEADING = 8;
/** The hint of a name such as `firm` or `region`, which may as well be the state. */
const NAMED_AS_KIND = 0.5;
const YEAR = /year|yr|jahr|(?<![a-z])y{1,2}$|(?<=beg|begin|start|end|stop)y$/i;
const MONTH = /month|monat|mth|(?<![a-z])(mon?|m{1,2})$|(?<=beg|begin|start|end|stop)(m|mo|mon)$/i;

function sampleUnits(ids: Column[]): number[][] {
  let spells = 0;
  return rowsByUnit(ids, sampleRows(ids[0])).flatMap((rows) => {
    spells += rows.length;
    return spells - rows.length < SAMPLED_SPELLS ? [rows.slice(0, SAMPLED_SPELLS)] : [];
  });
}

/** The spells of some units that have both ends. */
function sampleSpells(
  reader: Reader,
  units: number[][],
  { from, to, fromSubperiod, toSubperiod }: Roles,
): Spell[] {
  const cellOf = (name: string | undefined, row: number): string => {
    const column = reader.column(name!);
    return reader.facts(column).missing[column.entryOfRow[row]] ? '' : clean(cellText(column, row));
  };
  const timeOf = (row: number, year?: string, part?: string): string => {
    if (part === undefined) return cellOf(year, row);
    const month = cellOf(part, row);
    return String(12 * parseFloat(cellOf(year, row)) + (monthNamed(month) ?? parseFloat(month) - 1));
  };
  const cells = units
    .flatMap((rows, unit) =>
      rows.map((row) => ({
        unit,
        row,
        ends: [timeOf(row, from, fromSubperiod), timeOf(row, to, toSubperiod)],
      })),
    )
    .filter(
      ({ row, ends }) => !mayMeanOpen(cellOf(to, row)) && ends.every((end) => end !== '' && end !== 'NaN'),
    );
  const times = readTimes(
    cells.flatMap(({ ends }) => ends),
    reader.analysis.file,
  );
  return times
    ? cells.map(({ unit }, i) => ({ unit, from: times.values[2 * i], to: times.values[2 * i + 1] }))
    : [];
}

/** Whether nearly every spell but a unit's last is followed by another, so long after its end. */
function adjoin(spells: Spell[], wait: number): boolean {
  const beginnings = new Set(spells.map(({ unit, from }) => `${unit} ${from}`));
  const followed = spells.filter(
    ({ unit, from, to }) => to + wait > from && beginnings.has(`${unit} ${to + wait}`),
  ).length;
  return followed > 0 && followed >= 0.9 * (spells.length - new Set(spells.map(({ unit }) => unit)).size);
}

/** The column that is named for one end, and that of its month where it holds only years. */
function namedEnd(reader: Reader, free: Column[], named: (name: string) => number): Column[] {
  const holdsEnds = (column: Column): boolean =>
    holdsTimes(reader, column) ||
    readTimes(sampleTexts(reader, column).filter((text) => !mayMeanOpen(text))) !== null;
  const bare = (name: string): string => name.replace(YEAR, '').replace(MONTH, '');
  const all = free.filter(
    (column) => Math.max(named(column.name), named(bare(column.name))) > 0 && holdsEnds(column),
  );
  const [year, month] = [YEAR, MONTH].map((part) => all.find(({ name }) => part.test(name)));
  if (year && month && year !== month) return [year, month];
  const varying = all.filter((column) => reader.facts(column).distinct > 1);
  return [best(varying, ({ name }) => 1 + named(name)) ?? []].flat();
}

/** Two columns named for a beginning and an end, or else two neighbours that cut each unit's time into pieces. */
function guessEnds(
  reader: Reader,
  free: Column[],
  ids: Column[],
  units: number[][],
): FoundSpells | undefined {
  const [from, to] = [fromName, toName].map((named) => namedEnd(reader, free, named));
  if (from.length > 0 && from.length === to.length && from[0] !== to[0]) {
    const spell = {
      from: from[0].name,
      to: to[0].name,
      fromSubperiod: from.at(1)?.name,
      toSubperiod: to.at(1)?.name,
    };
    const rows = units.flat();
    const spells = sampleSpells(reader, units, spell);
    const inOrder = spells.filter((each) => each.from <= each.to).length > 0.7 * spells.length;
    // A long file may repeat a unit's one start and end on every row.
    return inOrder && combinations([...ids, ...from], rows) > 0.7 * rows.length
      ? { spell, strength: 1 }
      : undefined;
  }
  const spell = pairs(free.slice(0, LEADING))
    .filter((ends) => ends.every((column) => holdsTimes(reader, column)))
    .map(([first, last]) => ({ from: first.name, to: last.name }))
    .find((ends) => {
      const spells = sampleSpells(reader, units, ends);
      const lengths = new Set(spells.map((each) => each.to - each.from));
      return lengths.size > 2 && Math.min(...lengths) >= 0 && (adjoin(spells, 0) || adjoin(spells, 1));
    });
  return spell && { spell, strength: 1 };
}

/** The column that is named as an id, with a second where neither is nested in the other. */
function guessIds(free: Column[]): Column[] {
  const named = free.filter(({ name }) => counterName(name) === 0 && idHint(name) > 0);
  const id = best(named, ({ name }) => idHint(name)) ?? free.at(0);
  if (!id) return [];
  const rows = sampleRows(id);
  const count = (...columns: Column[]): number => combinations(columns, rows);
  const part = named.find((other) => {
    const both = count(id, other);
    return (
      idHint(other.name) > NAMED_AS_KIND &&
      both > Math.max(count(id), count(other)) &&
      both < 0.8 * rows.length
    );
  });
  return free.filter((column) => column === id || column === part);
}

export const trySpells: Attempt = (guessing) => {
  const { reader, given, free, insist } = guessing;
  const ids = given.id === undefined ? guessIds(without(free)) : givenIds(guessing);
  const id = idOf(ids);
  if (ids.length === 0 || (!insist && hasOneRowEach(reader, { id }))) return [];
  const units = sampleUnits(ids);
  const left = without(free, ...ids);
  const found = given.spell
    ? { spell: given.spell, strength: 1 }
    : (guessEnds(reader, left, ids, units) ??
      guessDurations(guessing, { free: left, ids, units, beginning: namedEnd(reader, left, fromName) }));
  if (!found) return [];
  const spell = { ...found.spell };
  const taken = Object.values(spell);
  const chosen = guessOutcome(
    guessing,
    left.filter(({ name }) => !taken.includes(name)),
    { ids, areSpells: true },
  );
  if (!chosen) return [];
  const notes = [...chosen.notes];
  const mayMeet =
    spell.from !== undefined && spell.to !== undefined && spell.exclusive === undefined && !spell.overlap;
  if (mayMeet && adjoin(sampleSpells(reader, units, spell), 0)) {
    spell.exclusive = true;
    notes.push(
      noteOf('Each spell ends where the next begins, so its end is not counted as one of its periods.', {
        label: 'Count the end of the last spell',
        change: { columns: { spell: { ...spell, exclusive: false } } },
      }),
    );
  }
  const evidence = {
    rowsToldApart: 1,
    formsPanel: 1,
    rowsAreSpells: found.strength,
    idNamed: idHint(ids[0].name),
  };
  return [{ columns: { ...given, id, spell, outcome: chosen.outcome }, evidence, gist: 'spells', notes }];
};
