import { greatest } from 'd3-array';
import { didYouMean, InputError, type Fix } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import type { Note } from '../note';
import type { Source } from '../table';

// A workbook, an R workspace, a SAS library and an archive may each hold several tables. `file.sheet` names one.

interface Part {
  name: string;
}

export function partFixes(names: string[]): Fix[] {
  return names.slice(0, 6).map((sheet) => ({
    label: `Read ${sheet}`,
    change: { model: undefined, columns: undefined, file: { sheet } },
  }));
}

export function partNamed<T extends Part>(parts: T[], wanted: string, noun: string): T {
  const names = parts.map(({ name }) => name);
  if (names.includes(wanted)) return parts[names.indexOf(wanted)];
  throw new InputError(
    `The file has no ${noun} ${quote(wanted)}.${didYouMean(wanted, names) || ` Its ${noun}s are ${quoteAll(names, 12)}.`}`,
    partFixes(names),
  );
}

export function noteOtherParts(chosen: string, others: string[], noun: string): Note[] {
  if (others.length === 0) return [];
  const message = `The largest ${noun}, ${quote(chosen)}, was read. The file also has ${quoteAll(others)}; file.sheet chooses another.`;
  return [{ message, fixes: partFixes(others) }];
}

/** The part that is wanted or else, with a note, the one with the most cells. There must be at least one. */
export function choosePart<T extends Part & { cells: number }>(
  parts: T[],
  wanted: string | undefined,
  noun: string,
): { part: T; notes: Note[]; source: Pick<Source, 'sheet' | 'sheets'> } {
  const part =
    wanted === undefined ? greatest(parts, ({ cells }: T) => cells)! : partNamed(parts, wanted, noun);
  const sheets = parts.map(({ name }) => name);
  const others = sheets.filter((name) => name !== part.name);
  return {
    part,
    notes: wanted === undefined ? noteOtherParts(part.name, others, noun) : [],
    source: others.length > 0 ? { sheet: part.name, sheets } : {},
  };
}
