import { max, pairs } from 'd3-array';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { agreedOrder } from '../layouts/visits';
import type { Column } from '../table';
import { readTimes } from '../time/times';
import { without } from './attempt';
import { combinations, holdsDates, holdsTimes, holdsVisits, rowsByUnit, sampleRows } from './columns';
import { idHint, timeHint } from './names';
import type { Evidence } from './weights';

/** The columns that tell the rows of a long file apart. */
export interface Keys {
  ids: Column[];
  time: Column;
  subperiod?: Column;
  indicator?: Column;
}

/** What the values show of some keys. */
export interface KeyFacts {
  units: number;
  /** The mean number of times that a unit has. */
  length: number;
  /** The share of rows that the keys tell apart. */
  uniqueness: number;
  /** The share of units × times that have a row. */
  density: number;
}

const SAMPLED_UNITS = 60;
const SAMPLED_STEPS = 40;
const MOST_TRAITS = 30;
/** More different words than this are not the names of visits. */
export const FEW_VISITS = 300;

export function countKeys({ ids, time, subperiod, indicator }: Keys, rows: number[]): KeyFacts {
  const times = subperiod ? [time, subperiod] : [time];
  const units = combinations(ids, rows);
  const cells = combinations([...ids, ...times], rows);
  return {
    units,
    length: cells / units,
    uniqueness: (indicator ? combinations([...ids, ...times, indicator], rows) : cells) / rows.length,
    density: cells / (units * combinations(times, rows)),
  };
}

/** For the first rows of the first units, whether the time rises (1) or falls (-1) from each to the next. */
function stepsOf(reader: Reader, { time, subperiod }: Keys, units: number[][]): number[] {
  const { missing, numbers, kind } = reader.facts(time);
  const series = units.map((rows) => rows.filter((row) => !missing[time.entryOfRow[row]]));
  const entries = series.flat().map((row) => time.entryOfRow[row]);
  const distinct = [...new Set(entries)];
  const orderOfWords = (): number[] | undefined => {
    const unitOf = series.flatMap((rows, unit) => rows.map(() => unit));
    const order =
      distinct.length <= FEW_VISITS &&
      agreedOrder(
        distinct.length,
        entries.map((entry) => distinct.indexOf(entry)),
        unitOf,
      );
    return order ? distinct.map((_, at) => order.indexOf(at)) : undefined;
  };
  const values =
    kind === 'number'
      ? distinct.map((entry) => numbers[entry])
      : (readTimes(distinct.map((entry) => clean(time.text(entry))))?.values ?? orderOfWords());
  const valueOf = new Map(distinct.map((entry, at) => [entry, values?.[at] ?? 0]));
  const stepOf = ([a, b]: number[]): number => {
    const step = Math.sign(valueOf.get(time.entryOfRow[b])! - valueOf.get(time.entryOfRow[a])!);
    return step === 0 && subperiod ? 1 : step;
  };
  return series.flatMap((rows) => pairs(rows).map(stepOf));
}

function haveTraits(reader: Reader, { ids, time }: Keys, rows: number[], units: number): boolean {
  return without(reader.table.columns, ...ids, time)
    .slice(0, MOST_TRAITS)
    .some((column) => combinations([column], rows) > 1 && combinations([...ids, column], rows) === units);
}

export function weighKeys(reader: Reader, keys: Keys, facts: KeyFacts): { evidence: Evidence; gist: string } {
  const { ids, time, subperiod, indicator } = keys;
  const sample = sampleRows(ids[0]);
  const units = rowsByUnit(indicator ? [...ids, indicator] : ids, sample)
    .slice(0, SAMPLED_UNITS)
    .map((rows) => rows.slice(0, SAMPLED_STEPS));
  const steps = stepsOf(reader, keys, units);
  const shareOf = (sign: number): number =>
    steps.filter((step) => step === sign).length / (steps.length || 1);
  const rows = units.flat();
  const neighbours = units.flatMap((own) => pairs(own));
  const [idAt, timeAt] = [ids[0], time].map((column) => reader.table.columns.indexOf(column));
  const isSpelt = holdsVisits(reader, time) || (holdsTimes(reader, time) && holdsDates(reader, time));

  return {
    evidence: {
      rowsToldApart: facts.uniqueness,
      formsPanel: Number(facts.units > 1),
      fillsGrid: facts.density,
      timeRises: Math.abs(shareOf(1) - shareOf(-1)),
      timeIsSpelt: Number(isSpelt),
      unitsHaveTraits: Number(haveTraits(reader, keys, rows, combinations(ids, rows))),
      rowsAreGrouped: neighbours.filter(([a, b]) => b === a + 1).length / (neighbours.length || 1),
      unitsOutnumberTimes: Number(facts.units > facts.length),
      idNamed: max(ids, ({ name }) => idHint(name)),
      idHoldsTimes: Number(idHint(ids[0].name) === 0 && holdsVisits(reader, ids[0])),
      timeNamed: timeHint(time.name),
      idBeforeTime: Number(idAt < timeAt),
      keysAtLeft: 1 / (1 + idAt + timeAt),
      extraKeys: ids.length - 1 + Number(Boolean(subperiod)) + Number(Boolean(indicator)),
    },
    // Times that tie now and then order a unit's rows as those do that never tie.
    gist: JSON.stringify([units.map(([first]) => first), steps.map((step) => step < 0)]),
  };
}
