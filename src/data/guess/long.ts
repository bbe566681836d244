import { best, givenColumn, without, type Attempt, type Guessing } from './attempt';
import { wantedKind } from './model';
import { canNameUnits, isUnique, repeats } from './columns';
import { guessKeys, type Keys } from './keys';
import { idName, saysId, timeName, WHOLE } from './names';
import { guessOutcome } from './outcome';

/** Where no pair of columns looks like a panel's keys, their names alone must do. */
function keysByName(guessing: Guessing): Partial<Keys> {
  const { free } = guessing;
  const id =
    givenColumn(guessing, 'id') ?? best(free, (column) => idName(column.name) + (isUnique(column) ? 0 : 1));
  const time = givenColumn(guessing, 'time') ?? best(without(free, id), ({ name }) => timeName(name));
  return { id, time, subperiod: givenColumn(guessing, 'subperiod') };
}

export const tryLong: Attempt = (guessing) => {
  const { reader, given, free, insist } = guessing;
  const keys = guessKeys(guessing) ?? (insist ? keysByName(guessing) : undefined);
  if (!keys) return undefined;
  const { id, time, subperiod } = keys;
  const outcome = given.outcome ?? guessOutcome(reader, without(free, id, time, subperiod), id, time);
  return outcome && { ...given, id: id?.name, time: time?.name, subperiod: subperiod?.name, outcome };
};

/** An id on several rows each, and no time at all. */
export const tryRowOrder: Attempt = (guessing) => {
  const { reader, given, free } = guessing;
  const repeated = free.filter(
    (column) => saysId(column.name) && canNameUnits(reader, column) && repeats(column),
  );
  const id = givenColumn(guessing, 'id') ?? best(repeated, ({ name }) => idName(name));
  if (!id || isUnique(id) || wantedKind(reader) === 'profiles') return undefined;
  const candidates = without(free, id).filter(({ name }) => timeName(name) < WHOLE);
  const outcome = given.outcome ?? guessOutcome(reader, candidates, id);
  return outcome?.length === 1 ? { ...given, id: id.name, outcome } : undefined;
};
