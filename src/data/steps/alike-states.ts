import { distance } from 'fastest-levenshtein';
import { quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import type { States } from './bins';

const MOST_NOTES = 3;

const lettersOf = (state: string): string =>
  state
    .toLowerCase()
    .normalize('NFD')
    .replace(/<[^<>]*>|&\w+;|[^\p{L}\d+-]/gu, '');
const digitsOf = (state: string): string => state.replace(/\D/g, '');

/** Points out a state that differs from a commoner one only by punctuation or, if it is rare, by a slip of the keyboard. */
export function noteAlikeStates(reader: Reader, { states, values }: States): void {
  const sizes = states.map(() => 0);
  for (const state of values) if (state >= 0) sizes[state]++;
  const letters = states.map(lettersOf);
  const isSlipOf = (rare: number, common: number): boolean => {
    if (sizes[rare] >= sizes[common] || letters[rare].length < 3) return false;
    if (letters[rare] === letters[common]) return states[rare].toLowerCase() !== states[common].toLowerCase();
    const isRare = 20 * sizes[rare] <= sizes[common] && letters[common].length >= 5;
    return (
      isRare &&
      digitsOf(states[rare]) === digitsOf(states[common]) &&
      distance(letters[rare], letters[common]) <= 1
    );
  };
  const slips = states.flatMap((from, rare) => {
    const to = states.find((_, common) => isSlipOf(rare, common));
    return to === undefined ? [] : [{ from, to }];
  });
  const { rename = [] } = reader.analysis.prepare ?? {};
  for (const { from, to } of slips.slice(0, MOST_NOTES))
    reader.note(
      `The state ${quote(from)} looks like ${quote(to)}. They were kept apart; prepare.rename merges them.`,
      {
        label: 'Merge them',
        change: { prepare: { rename: [...rename, { from, to }] } },
      },
    );
}
