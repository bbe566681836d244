import { InputError } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import type { Column } from '../table';
import type { Reader } from './reader';
import { clean, compareTexts } from './text';

export interface Categories {
  /** In sort order. */
  levels: string[];
  /** They are numbers. */
  ordered: boolean;
  /** For each column, the level of each entry; -1 where it is missing. */
  levelOfEntry: Int32Array[];
}

interface Level {
  found: number;
  /** Its number, the code of a value label, or the place of a factor's level. */
  value: number;
  isNumber: boolean;
  spellings: Map<string, number>;
}

function rowsOfEntry({ entries, entryOfRow }: Column): Int32Array {
  const rows = new Int32Array(entries);
  for (let row = 0; row < entryOfRow.length; row++) rows[entryOfRow[row]]++;
  return rows;
}

function commonestSpelling({ spellings }: Level): string {
  return [...spellings].reduce((best, other) => (other[1] > best[1] ? other : best))[0];
}

/** A file may label a code in only some of the columns of a series. It then means the same in the others. */
function sharedLabels(columns: Column[]): Map<number, string> {
  const labels = new Map<number, string>();
  for (const { codes = [] } of columns)
    for (const [label, code] of codes) if (!labels.has(code)) labels.set(code, label);
  return labels;
}

/**
 * The values of some columns as one set of levels. `1` and `1.0` are one level, as are `Work` and `work`.
 * Null where there are more than `most`.
 */
export function readCategories(reader: Reader, columns: Column[], most = Infinity): Categories | null {
  const keepCase = reader.analysis.file?.keepCase;
  const byKey = new Map<string | number, Level>();
  const foundOfEntry: Int32Array[] = [];
  const labels = sharedLabels(columns);
  for (const column of columns) {
    const { missing, numbers } = reader.facts(column);
    const rows = rowsOfEntry(column);
    const found = new Int32Array(column.entries).fill(-1);
    for (let entry = 0; entry < column.entries; entry++) {
      if (missing[entry]) continue;
      const typed = clean(column.text(entry));
      const label = column.codes?.has(typed) ? typed : labels.get(numbers[entry]);
      const text = label ?? typed;
      const value = column.levels?.get(text) ?? numbers[entry];
      // Long codes would run together as floating-point numbers.
      const isNumber = label === undefined && !column.levels && Math.abs(value) < 1e15;
      const word = keepCase ? text : text.toLowerCase();
      const key = isNumber ? value : word;
      if (!byKey.has(key)) byKey.set(key, { found: byKey.size, value, isNumber, spellings: new Map() });
      const level = byKey.get(key)!;
      if (byKey.size > most) return null;
      const spelling = isNumber ? String(value) : text;
      level.spellings.set(spelling, (level.spellings.get(spelling) ?? 0) + rows[entry]);
      found[entry] = level.found;
    }
    foundOfEntry.push(found);
  }

  const levels = Array.from(byKey.values(), (level) => ({ ...level, name: commonestSpelling(level) }));
  const haveValues = levels.every(({ value }) => !Number.isNaN(value));
  levels.sort((a, b) => (haveValues ? a.value - b.value : compareTexts(a.name, b.name)));
  const rank = new Int32Array(levels.length);
  for (const [place, { found }] of levels.entries()) rank[found] = place;
  const merged = levels.find(({ spellings }) => spellings.size > 1);
  if (merged)
    reader.note(
      `Spellings that differ only in case, such as ${quoteAll([...merged.spellings.keys()], 3)}, are read as one.`,
      {
        label: 'Keep them apart',
        change: { file: { keepCase: true } },
      },
    );
  return {
    levels: levels.map(({ name }) => name),
    ordered: levels.every(({ isNumber }) => isNumber),
    levelOfEntry: foundOfEntry.map((found) => found.map((level) => (level < 0 ? -1 : rank[level]))),
  };
}

/** Where a name stands among levels: as typed, or else in another case. */
export function findLevel(levels: readonly string[], name: string | number): number {
  const wanted = clean(String(name));
  const exact = levels.indexOf(wanted);
  return exact >= 0 ? exact : levels.findIndex((level) => level.toLowerCase() === wanted.toLowerCase());
}

/** Where each level of new cases stands among those of a fit. */
export function placeLevels(variable: string, levels: string[], known: string[]): number[] {
  return levels.map((level) => {
    const place = findLevel(known, level);
    if (place >= 0) return place;
    throw new InputError(
      `${quote(variable)} has the category ${quote(level)}, which the fit has not seen. Its categories are ${quoteAll(known, 12)}. Recode it.`,
    );
  });
}
