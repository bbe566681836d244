import { extent, range } from 'd3-array';
import { quote } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import type { Column } from '../table';
import { readTimes } from '../time/times';

const WORDS =
  /^(on.?going|present|current(ly)?|open|now|today|to date|still|continu(es|ing)|active|censored|inf(inity)?|laufend|heute|en cours)$/i;
/** Nines and eights, a negative code, zero, and the first and last dates that databases and Excel know. */
const CODES =
  /^(-\d\d?|0|2958465|9{2,}[6-9]?|8{3,})$|(?<!\d)(9999|8888|[2-9]999|2099|2100|[3-9]000|1900|1899|1753|0001|0000)(?!\d)|^(9999|2999)\d{2,4}$/;

export const mayMeanOpen = (text: string): boolean => WORDS.test(text) || CODES.test(text);

function textsOf(reader: Reader, column: Column): string[] {
  const { missing } = reader.facts(column);
  return range(column.entries).flatMap((entry) => (missing[entry] ? [] : clean(column.text(entry))));
}

/** The values among the ends of spells that say "not yet": words, and codes well outside the real times. */
function openEnds(reader: Reader, from: Column, to: Column): string[] {
  const { file, notMissing = [] } = reader.analysis;
  const beginnings = new Set(textsOf(reader, from));
  const ends = textsOf(reader, to);
  const suspects = new Set(
    ends.filter((text) => mayMeanOpen(text) && !beginnings.has(text) && !notMissing.includes(text)),
  );
  if (suspects.size === 0) return [];
  const others = [...beginnings, ...ends.filter((text) => !suspects.has(text))];
  const real = readTimes(others, file);
  if (!real) return [];
  return [...suspects].filter((text) => {
    const all = readTimes([text, ...others], file);
    if (all?.grain !== real.grain) return true;
    const [first, last] = extent(all.values.slice(1)) as number[];
    return all.values[0] < first || all.values[0] > last + Math.max(2, (last - first) / 4);
  });
}

/** Makes the codes for an open end missing, so that those spells last as long as the file does. */
export function settleOpenEnds(reader: Reader, from: Column, to: Column): void {
  for (const code of openEnds(reader, from, to)) {
    const { notMissing = [] } = reader.analysis;
    reader.settle(reader.missingFix(code, [to]).change);
    reader.note(`${quote(code)} in ${quote(to.name)} was read as a spell that has not ended.`, {
      label: 'It is a real time',
      change: { notMissing: [...notMissing, code] },
    });
  }
}
