import { pairs } from 'd3-array';
import type { Columns } from '../../analysis/schema';
import type { Column } from '../table';
import { best, without, type Guessing } from './attempt';
import { combinations } from './columns';
import { counterName, durationName, timeName, WHOLE } from './names';
import { countsRows, guessOutcome } from './outcome';

/** The roles of spells, and how well the file bears them out, from 0 to 1. */
export interface FoundSpells {
  spell: NonNullable<Columns['spell']>;
  strength: number;
}

interface Candidates {
  free: Column[];
  ids: Column[];
  /** The rows of some units. */
  units: number[][];
  /** The column that is named as a beginning, with that of its month. */
  beginning: Column[];
}

/** Changing states alone leave it about as likely that each row is one period. */
const UNNAMED_STRENGTH = 0.4;

/** A column named as a duration, with the beginnings that it leads to or else with states that change at each row. */
export function guessDurations(
  guessing: Guessing,
  { free, ids, units, beginning }: Candidates,
): FoundSpells | undefined {
  const { reader } = guessing;
  const duration = best(without(free, ...beginning), (column) => {
    const { kind, whole, distinct } = reader.facts(column);
    return kind === 'number' && whole && distinct > 1 ? durationName(column.name) : 0;
  });
  if (!duration) return undefined;
  const numberOf = (column: Column, row: number): number =>
    reader.facts(column).numbers[column.entryOfRow[row]];
  const rows = units.flat();
  const steps = units.flatMap((own) => pairs(own));
  const usually = (holds: (a: number, b: number) => boolean): boolean =>
    steps.filter(([a, b]) => holds(a, b)).length >= 0.9 * steps.length;
  // A column called `days` that only rises is the time itself.
  const isClock =
    !/dur|len|dauer/i.test(duration.name) && usually((a, b) => numberOf(duration, a) < numberOf(duration, b));
  if (isClock || combinations([...ids, duration], rows) === units.length) return undefined;

  const others = without(free, duration);
  const leadsOn = (column: Column): boolean =>
    usually((a, b) => numberOf(column, a) + numberOf(duration, a) === numberOf(column, b));
  const beginsAnew = beginning.length > 0 && combinations([...ids, ...beginning], rows) > 0.7 * rows.length;
  const counters = others.filter((column) => countsRows(reader, column, units));
  const [from, part] = beginsAnew
    ? beginning
    : without(others, ...counters)
        .filter(leadsOn)
        .slice(0, 1);
  if (from)
    return { spell: { from: from.name, fromSubperiod: part?.name, duration: duration.name }, strength: 1 };

  const order = best(counters, ({ name }) => 1 + counterName(name));
  const spell = { duration: duration.name, order: order?.name };
  if (/spell|epi/i.test(`${order?.name} ${duration.name}`)) return { spell, strength: 1 };
  const [name] = guessOutcome(guessing, without(others, order), { ids, areSpells: true })?.outcome ?? [];
  if (name === undefined || others.some((column) => timeName(column.name) === WHOLE)) return undefined;
  const state = reader.column(name);
  const alwaysChanges = usually((a, b) => state.entryOfRow[a] !== state.entryOfRow[b]);
  const areStates = combinations([state], rows) <= rows.length / 4;
  return alwaysChanges && areStates ? { spell, strength: UNNAMED_STRENGTH } : undefined;
}
