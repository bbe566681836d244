import { pairs } from 'd3-array';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { cellText, type Column } from '../table';
import { readTimes } from '../time/times';
import { best, givenColumn, without, type Attempt } from './attempt';
import { combinations, holdsTimes, isUnique, sampleRows } from './columns';
import { fromName, idName, toName } from './names';
import { guessOutcome } from './outcome';

type Ends = [from: Column, to: Column];

interface Spell {
  unit: number;
  from: number;
  to: number;
}

const SAMPLED_SPELLS = 500;
/** Ends with names that say nothing are looked for among the first columns only. */
const LEADING = 8;

function sampleSpells(reader: Reader, id: Column, ends: Ends): Spell[] {
  const rows = sampleRows(id)
    .sort((a, b) => id.entryOfRow[a] - id.entryOfRow[b])
    .slice(0, SAMPLED_SPELLS)
    .filter((row) => ends.every((column) => !reader.facts(column).missing[column.entryOfRow[row]]));
  const times = readTimes(
    rows.flatMap((row) => ends.map((column) => clean(cellText(column, row)))),
    reader.analysis.file,
  );
  return times
    ? rows.map((row, i) => ({
        unit: id.entryOfRow[row],
        from: times.values[2 * i],
        to: times.values[2 * i + 1],
      }))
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

/** Two columns named for a beginning and an end, or else two neighbours that cut each unit's time into pieces. */
function guessEnds(reader: Reader, free: Column[], id: Column): Ends | undefined {
  const [from, to] = [fromName, toName].map((named) =>
    best(free, (column) => (named(column.name) > 0 && holdsTimes(reader, column) ? named(column.name) : 0)),
  );
  if (from && to && from !== to) {
    const rows = sampleRows(id);
    const spells = sampleSpells(reader, id, [from, to]);
    const inOrder = spells.filter((spell) => spell.from <= spell.to).length > 0.7 * spells.length;
    // A long file may repeat a unit's one start and end on every row.
    return inOrder && combinations([id, from], rows) > 0.7 * rows.length ? [from, to] : undefined;
  }
  return pairs(free.slice(0, LEADING)).find((ends) => {
    const spells = ends.every((column) => holdsTimes(reader, column)) ? sampleSpells(reader, id, ends) : [];
    const lengths = new Set(spells.map((spell) => spell.to - spell.from));
    return lengths.size > 2 && Math.min(...lengths) >= 0 && (adjoin(spells, 0) || adjoin(spells, 1));
  });
}

export const trySpells: Attempt = (guessing) => {
  const { reader, given, free, insist } = guessing;
  const id = givenColumn(guessing, 'id') ?? best(free, ({ name }) => idName(name)) ?? without(free).at(0);
  if (!id || (isUnique(id) && !insist)) return undefined;
  const ends = given.spell
    ? ([given.spell.from, given.spell.to].map((name) => reader.column(name)) as Ends)
    : guessEnds(reader, without(free, id), id);
  const outcome = ends && (given.outcome ?? guessOutcome(reader, without(free, id, ...ends), id));
  if (!ends || !outcome) return undefined;
  const spell = { from: ends[0].name, to: ends[1].name, ...given.spell };
  if (spell.exclusive === undefined && adjoin(sampleSpells(reader, id, ends), 0)) {
    spell.exclusive = true;
    reader.note('Each spell ends where the next begins, so its end is not counted as one of its periods.');
  }
  return { ...given, id: id.name, spell, outcome };
};
