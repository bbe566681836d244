import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { best, givenColumn, type Guessing } from './attempt';
import { canNameUnits, combinations, holdsDates, holdsTimes, isUnique, repeats, sampleRows } from './columns';
import { idName, isPlainId, saysId, subperiodName, timeName, WHOLE, yearName } from './names';
import { findRuns } from './runs';

/** The columns that tell the rows of a long file apart. */
export interface Keys {
  id: Column;
  time: Column;
  subperiod?: Column;
}

interface Evidence extends Keys {
  units: number;
  /** The mean number of times that a unit has. */
  length: number;
  /** The share of rows that the keys tell apart. */
  uniqueness: number;
  /** The share of units × times that have a row. */
  density: number;
  /** How much the time's name and values speak for it. */
  timePoints: number;
}

/** Beyond the first few columns, only a name makes one a candidate. */
const LEADING = 6;

function likely(columns: Column[], named: (name: string) => number): Column[] {
  const ranked = columns.filter(({ name }, j) => j < LEADING || named(name) > 0);
  return ranked.sort((a, b) => named(b.name) - named(a.name)).slice(0, 2 * LEADING);
}

function weigh(reader: Reader, keys: Keys): Evidence {
  const { id, time, subperiod } = keys;
  const rows = sampleRows(id);
  const times = subperiod ? [time, subperiod] : [time];
  const [units, pairs] = [combinations([id], rows), combinations([id, ...times], rows)];
  return {
    ...keys,
    units,
    length: pairs / units,
    uniqueness: pairs / rows.length,
    density: pairs / (units * combinations(times, rows)),
    timePoints: timeName(time.name) + (holdsDates(reader, time) ? 2 : 0),
  };
}

/** The less their names say, the more the values must look like a panel. */
function isPlausible({ id, units, length, uniqueness, density, timePoints }: Evidence): boolean {
  if (length < 1.2) return false;
  if (idName(id.name) > 0 && timePoints >= 2) return uniqueness >= 0.4;
  const leastDensity = timePoints > 0 ? 0.2 : saysId(id.name) ? 0.3 : 0.6;
  return units > 1 && uniqueness >= 0.97 && density >= leastDensity;
}

/** Telling the rows apart counts most, then the names, and last the usual place of id and time at the left. */
function score({ columns }: Reader['table'], evidence: Evidence): number {
  const { id, time, subperiod, units, uniqueness, density, timePoints } = evidence;
  const [idAt, timeAt] = [columns.indexOf(id), columns.indexOf(time)];
  const values = 30 * uniqueness + 2 * density + (units > 1 ? 10 : 0);
  const place = (idAt < timeAt ? 0.5 : 0) + 0.5 / (1 + idAt + timeAt);
  return values + idName(id.name) + timePoints + place + (subperiod ? 0 : 0.3);
}

/** A column whose values repeat, and one of times that tells those rows apart. */
export function guessKeys(guessing: Guessing): Keys | undefined {
  const { reader, free } = guessing;
  const [id, time, subperiod] = (['id', 'time', 'subperiod'] as const).map((role) =>
    givenColumn(guessing, role),
  );
  // Columns that are numbered alike are periods or variables, unless the file has no names of its own.
  const numbered = new Set(
    reader.table.source.header === 0 ? [] : findRuns(reader, free).flatMap(({ columns }) => columns),
  );
  const loose = free.filter((column) => !numbered.has(column) || idName(column.name) > 0);
  // Where every row has an id of its own, the file is long only if both names and values say so.
  const hasRowId = !id && free.some((column) => isPlainId(column.name) && isUnique(column));
  const isCertain = (keys: Evidence): boolean =>
    idName(keys.id.name) > 0 && timeName(keys.time.name) >= 2 && keys.uniqueness >= 0.97;
  const mayBeId = (column: Column): boolean =>
    timeName(column.name) < 2 && canNameUnits(reader, column) && repeats(column);
  const mayBeTime = (column: Column): boolean =>
    timeName(column.name) === WHOLE || (!isPlainId(column.name) && holdsTimes(reader, column));

  const ids = id ? [id] : likely(loose, idName).filter(mayBeId);
  if (ids.length === 0) return undefined;
  const times = time ? [time] : likely(loose, timeName).filter(mayBeTime);
  const part = free.find(
    (column) => subperiodName(column.name) === WHOLE && reader.facts(column).distinct <= 12,
  );
  const partsOf = ({ name }: Column): (Column | undefined)[] =>
    subperiod ? [subperiod] : part && yearName(name) > 0 ? [undefined, part] : [undefined];
  const candidates = ids
    .flatMap((each) =>
      times.flatMap((when) =>
        when === each
          ? []
          : partsOf(when).map((within) => weigh(reader, { id: each, time: when, subperiod: within })),
      ),
    )
    .filter((evidence) => time || (isPlausible(evidence) && (!hasRowId || isCertain(evidence))));
  return best(candidates, (evidence) => score(reader.table, evidence));
}
