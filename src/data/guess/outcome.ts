import { quote, quoteAll } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { LIMITS } from '../limits';
import type { Column } from '../table';
import { best, namesOf, wantsAmount } from './attempt';
import { wantedKind } from './model';
import { combinations, holdsStates, sampleRows } from './columns';
import {
  amountName,
  isSurveyWeight,
  outcomeName,
  saysId,
  stateName,
  timeName,
  weightName,
  WHOLE,
} from './names';

const FEW_WAVES = 5;
const SAMPLED_CELLS = 2_000_000;

/** What changes within units, other than with the clock alone: an age or a common shock is no outcome. */
function varyingColumns(reader: Reader, free: Column[], id?: Column, time?: Column): Column[] {
  const filled = free.filter(
    (column) => reader.facts(column).kind !== 'empty' && !isSurveyWeight(column.name),
  );
  if (!id) return filled;
  const rows = sampleRows(id).slice(0, Math.ceil(SAMPLED_CELLS / filled.length));
  const units = combinations([id], rows);
  const followsClock = (column: Column): boolean => {
    if (!time || units < 3) return false;
    if (combinations([time, column], rows) === combinations([time], rows)) return true;
    const [own, clock] = [column, time].map((each) => reader.facts(each).numbers);
    const leads = rows.map((row) => own[column.entryOfRow[row]] - clock[time.entryOfRow[row]]);
    return (
      !Number.isNaN(leads[0]) &&
      new Set(leads.map((lead, i) => `${id.entryOfRow[rows[i]]} ${lead}`)).size === units
    );
  };
  const varying = filled.filter(
    (column) => !saysId(column.name) && combinations([id, column], rows) > units && !followsClock(column),
  );
  return varying.length > 0 ? varying : filled;
}

/** Suiting the model comes first, then the name, and then states go before amounts. */
function score(reader: Reader, column: Column): number {
  const { name } = column;
  const { kind, distinct } = reader.facts(column);
  const isStates = holdsStates(reader, [column]) && distinct <= LIMITS.states;
  const suits = wantsAmount(reader) ? kind === 'number' : isStates || !wantedKind(reader);
  const named = Math.max(2 * stateName(name), 2 * outcomeName(name), amountName(name) / 2);
  const values = wantsAmount(reader) ? (isStates ? 0 : 10) : (isStates ? 2 : 0) + (kind === 'text' ? 1 : 0);
  const isUnlikely = timeName(name) === WHOLE || weightName(name) === WHOLE || (kind === 'text' && !isStates);
  return (suits ? 30 : 0) + named + values + (isUnlikely ? 1 : 5);
}

/** One outcome, with the other candidates on offer; or all the numeric ones, where there are only a few waves. */
export function guessOutcome(
  reader: Reader,
  free: Column[],
  id?: Column,
  time?: Column,
): string[] | undefined {
  const varying = varyingColumns(reader, free, id, time);
  const numeric = varying.filter((column) => reader.facts(column).kind === 'number');
  const looksLikeProfiles =
    time !== undefined &&
    reader.facts(time).distinct <= FEW_WAVES &&
    numeric.filter((column) => !holdsStates(reader, [column])).length > 1 &&
    varying.every(({ name }) => stateName(name) === 0);
  const kind = wantedKind(reader) ?? (looksLikeProfiles && !wantsAmount(reader) ? 'profiles' : undefined);
  if (kind === 'profiles') return numeric.length > 0 ? namesOf(numeric) : undefined;

  const chosen = best(varying, (column) => score(reader, column));
  const others = namesOf(varying.filter((column) => column !== chosen));
  if (chosen && others.length > 0)
    reader.note(
      `${quote(chosen.name)} was taken as the outcome. The file also has ${quoteAll(others)}.`,
      ...others.slice(0, 6).map((name) => ({
        label: `Cluster ${name}`,
        change: { model: undefined, columns: { outcome: [name] } },
      })),
    );
  return chosen && [chosen.name];
}
