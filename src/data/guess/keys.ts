import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { givenColumn, givenIds, type Guessing } from './attempt';
import { canNameUnits, holdsTimes, holdsVisits, isUnique, repeats, sampleRows } from './columns';
import { countKeys, FEW_VISITS, weighKeys, type KeyFacts, type Keys } from './key-evidence';
import {
  idHint,
  idName,
  indicatorName,
  isPlainId,
  saysId,
  subperiodName,
  timeHint,
  timeName,
  WHOLE,
  yearName,
} from './names';
import { findRuns } from './runs';
import { splitRows, type SplitRows } from './split-rows';
import { pointsOf, type Evidence } from './weights';

export interface WeighedKeys extends Keys {
  evidence: Evidence;
  gist: string;
  split?: SplitRows;
}

/** Beyond the first and last few columns, only a name makes one a candidate. */
const LEADING = 8;
const TRAILING = 2;
const MOST_CANDIDATES = 12;
/** Keys may have a few faulty rows, which are then reported. */
const NEARLY_ALL = 0.97;
const FEW_UNITS = 5;
const WEEKS = 54;

function likely(columns: Column[], free: Column[], named: (name: string) => number): Column[] {
  const ranked = columns.filter(
    (column, j) =>
      (j < LEADING || j >= columns.length - TRAILING || named(column.name) > 0) && free.includes(column),
  );
  return ranked.sort((a, b) => named(b.name) - named(a.name)).slice(0, MOST_CANDIDATES);
}

/** The less their names say, the more the values must look like a panel. */
function isPlausible(reader: Reader, { ids, time, evidence }: WeighedKeys, facts: KeyFacts): boolean {
  const { idNamed = 0, timeNamed = 0, timeIsSpelt = 0, timeRises = 0 } = evidence;
  const isSurelyTime = timeName(time.name) >= 2 || timeIsSpelt > 0;
  if (idNamed > 0 && isSurelyTime) return facts.uniqueness >= 0.4;
  if (facts.units < 2 || facts.uniqueness < NEARLY_ALL) return false;
  const isInOrder = timeRises >= NEARLY_ALL;
  if (timeNamed > 0 || isSurelyTime) {
    const shareTimes = facts.density >= 0.2 && (idNamed > 0 || facts.density * facts.units >= 1.5);
    const signs = [isInOrder, idNamed > 0, facts.length >= 3 && facts.units >= FEW_UNITS];
    const haveOwnTimes = signs.filter(Boolean).length >= 2;
    return shareTimes || haveOwnTimes;
  }
  // Any two factors of an experiment are crossed, so mere words need an id that is named or numbered as one.
  const areNumbered = reader.facts(ids[0]).kind === 'number' && facts.units > facts.length;
  if (!holdsTimes(reader, time)) return (idNamed > 0 || areNumbered) && isInOrder && facts.density >= 0.8;
  return facts.density >= (ids.some(({ name }) => saysId(name)) ? 0.3 : 0.6);
}

function candidateKeys(guessing: Guessing): Keys[] {
  const { reader, free, given } = guessing;
  const time = givenColumn(guessing, 'time');
  const subperiod = givenColumn(guessing, 'subperiod');
  // Columns that are numbered alike are periods or variables, unless the file has no names of its own.
  const numbered = new Set(
    reader.table.source.header === 0 ? [] : findRuns(reader, free).flatMap(({ columns }) => columns),
  );
  const loose = reader.table.columns.filter((column) => !numbered.has(column) || idName(column.name) > 0);
  const mayBeId = (column: Column): boolean =>
    timeName(column.name) < 2 && canNameUnits(reader, column) && repeats(column);
  const mayBeTime = (column: Column): boolean => {
    const { kind, distinct } = reader.facts(column);
    const { name } = column;
    const namesOther = timeHint(name) === 0 && (idHint(name) > 0 || indicatorName(name) > 0);
    const holdsWords = kind === 'text' && distinct > 1 && distinct <= FEW_VISITS && !namesOther;
    return timeName(name) === WHOLE || (!isPlainId(name) && (holdsWords || holdsTimes(reader, column)));
  };
  const idLists =
    given.id === undefined
      ? likely(loose, free, idHint)
          .filter(mayBeId)
          .map((id) => [id])
      : [givenIds(guessing)];
  const times = time ? [time] : likely(loose, free, timeHint).filter(mayBeTime);
  const parts = free.filter(
    (column) => subperiodName(column.name) === WHOLE && reader.facts(column).distinct <= WEEKS,
  );
  const partsOf = ({ name }: Column): (Column | undefined)[] => {
    if (subperiod) return [subperiod];
    return yearName(name) > 0 ? [undefined, ...parts] : [undefined];
  };
  const indicator = given.indicator && reader.column(given.indicator.column);
  return idLists
    .filter(({ length }) => length > 0)
    .flatMap((ids) =>
      times
        .filter((when) => !ids.includes(when))
        .flatMap((when) =>
          partsOf(when).map((within) => ({ ids, time: when, subperiod: within, indicator })),
        ),
    );
}

/** Keys whose names fit but whose rows repeat may lack a second id column or an indicator. */
function withSplit(guessing: Guessing, keys: Keys): { keys: Keys; split?: SplitRows } {
  const { reader, free, given } = guessing;
  const { ids, time, subperiod, indicator } = keys;
  const isTime = given.time !== undefined || timeName(time.name) >= 2 || holdsVisits(reader, time);
  const isId = given.id !== undefined || idHint(ids[0].name) > 0 || ids[0] === free[0];
  if (indicator || !isTime || !isId || reader.analysis.prepare?.step === 'rows') return { keys };
  const values = given.outcome?.map((name) => reader.column(name));
  const split = splitRows(guessing, {
    ids,
    times: subperiod ? [time, subperiod] : [time],
    others: free,
    values,
  });
  if (!split) return { keys };
  return { keys: { ...keys, ids: split.ids, indicator: split.indicator && split.by }, split };
}

/** Columns whose values repeat, each with one of times that tells those rows apart. The likeliest come first. */
export function guessKeys(guessing: Guessing): WeighedKeys[] {
  const { reader, free, given } = guessing;
  // Where every row has an id of its own, the file is long only if both names and values say so.
  const hasRowId =
    given.id === undefined && free.some((column) => isPlainId(column.name) && isUnique(column));
  const isCertain = ({ ids, time }: Keys, { uniqueness }: KeyFacts): boolean =>
    ids.some(({ name }) => idName(name) > 0) && timeName(time.name) >= 2 && uniqueness >= NEARLY_ALL;
  const weighed = candidateKeys(guessing).flatMap((plain): WeighedKeys[] => {
    const { keys, split } = withSplit(guessing, plain);
    const facts = countKeys(keys, sampleRows(plain.ids[0]));
    const isGiven = given.time !== undefined;
    if (!isGiven && (facts.length < 1.2 || facts.uniqueness < 0.4 || (hasRowId && !isCertain(keys, facts))))
      return [];
    const candidate = { ...keys, ...weighKeys(reader, keys, facts), split };
    return isGiven || isPlausible(reader, candidate, facts) ? [candidate] : [];
  });
  return weighed.sort((a, b) => pointsOf(b.evidence) - pointsOf(a.evidence));
}
