import { ROW_NUMBER } from '../../analysis/data-options';
import type { Columns } from '../../analysis/schema';
import type { Layout } from '../layouts/layout';
import type { Attempt, Guessing } from './attempt';
import { tryCrossSection } from './cross-section';
import { tryLong, tryRowOrder } from './long';
import { wantedKind, wantsOneProfile } from './model';
import { withRowId } from './row-id';
import { trySpells } from './spells';
import { guessStrings, tryStrings } from './strings';
import { tryWaves } from './waves';
import { tryWide } from './wide';

export const ATTEMPTS: Record<Layout, Attempt> = {
  long: tryLong,
  wide: tryWide,
  strings: tryStrings,
  spells: trySpells,
  waves: tryWaves,
  'cross-section': tryCrossSection,
};

/** The columns that were named as the outcome are periods, or one of strings. */
const tryOutcomeAsSequence: Attempt = (guessing) => {
  const { reader, given } = guessing;
  const outcome = (given.outcome ?? []).map((name) => reader.column(name));
  const holdsWords = outcome.some((column) => reader.facts(column).kind === 'text');
  const kind = wantedKind(reader) ?? (holdsWords ? 'states' : 'profiles');
  const isSequence = outcome.length > 1 ? kind !== 'profiles' : guessStrings(reader, outcome);
  return isSequence ? withRowId(guessing, { outcome: undefined, sequence: given.outcome }) : undefined;
};

/** The layouts that the given roles and model allow, the most particular first. */
function attemptsFor({ reader, given }: Guessing): Attempt[] {
  const withRepeatedIds = (...attempts: Attempt[]): Attempt[] => (given.id === ROW_NUMBER ? [] : attempts);
  if (wantsOneProfile(reader))
    return given.outcome ? [tryCrossSection] : [...withRepeatedIds(tryLong), tryWide, tryCrossSection];
  return [
    ...withRepeatedIds(trySpells, tryLong),
    ...(given.outcome ? [tryOutcomeAsSequence] : [tryWaves, tryWide, tryStrings]),
    ...withRepeatedIds(tryRowOrder),
    tryCrossSection,
  ];
}

/** Fills in the roles that are not given. */
export function guessLayout(guessing: Guessing): Columns | undefined {
  const { given } = guessing;
  if (given.sequence || given.waves) return withRowId(guessing, {});
  if (given.spell || given.time !== undefined)
    return (given.spell ? trySpells : tryLong)({ ...guessing, insist: true });
  for (const attempt of attemptsFor(guessing)) {
    const columns = attempt(guessing);
    if (columns) return columns;
  }
  return undefined;
}
