import type { Column } from '../table';
import { areAlike } from './alike';
import { givenColumn, namesOf, without, type Attempt, type Guessing } from './attempt';
import { holdsDates } from './columns';
import { itemStem, saysId, timeHint } from './names';
import { datesRows } from './row-id';
import { findRuns } from './runs';

/** Fewer columns beside a date are more often variables than units. */
const ENOUGH_UNITS = 5;
/** So many may be units even though they differ in size, as countries do. */
const MANY_UNITS = 12;

/** The columns beside the time that hold what most of them hold: numbers or words. */
export function unitColumns({ reader, free }: Pick<Guessing, 'reader' | 'free'>, time?: Column): Column[] {
  const filled = without(free, time).filter((column) => reader.facts(column).kind !== 'empty');
  const numeric = filled.filter((column) => reader.facts(column).kind === 'number');
  return 2 * numeric.length > filled.length ? numeric : filled;
}

/** The first column, or else the last where nothing but units stands before it. */
function timeColumn(guessing: Guessing): Column | undefined {
  const { reader, free } = guessing;
  const first = without(free).at(0);
  const last = free.at(-1);
  if (!first || !last || datesRows(reader, first) || !datesRows(reader, last)) return first;
  return unitColumns(guessing, last).length === without(free, last).length ? last : first;
}

/** Each row is a time, and each other column a unit. */
export const tryUnits: Attempt = (guessing) => {
  const { reader, given, free, insist } = guessing;
  const time = givenColumn(guessing, 'time') ?? timeColumn(guessing);
  if (!time || (!insist && (given.id !== undefined || given.outcome || !datesRows(reader, time)))) return [];
  const units = given.units?.map((name) => reader.column(name)) ?? unitColumns(guessing, time);
  const reading = { columns: { ...given, time: time.name, units: namesOf(units) }, gist: 'units', notes: [] };
  if (insist) return [{ ...reading, evidence: {} }];

  const runs = findRuns(reader, free);
  const areOthers =
    units.some(({ name }) => saysId(name)) || runs.some(({ isTimed, stem }) => isTimed || itemStem(stem) > 0);
  if (units.length < 3 || areOthers) return [];
  const areNumbered = runs.some(({ columns }) => columns.length === units.length);
  const areAllAlike = areNumbered || areAlike(reader, units);
  const isLikely = units.length >= (areAllAlike ? ENOUGH_UNITS : 2 * MANY_UNITS) || areNumbered;
  const evidence = isLikely
    ? { formsPanel: 1, timeNamed: timeHint(time.name), timeIsSpelt: Number(holdsDates(reader, time)) }
    : { shortSeries: units.length >= MANY_UNITS ? 1 : -1 };
  return [{ ...reading, evidence: { rowsToldApart: 1, ...evidence } }];
};
