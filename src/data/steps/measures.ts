import { InputError } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import { findLevel, placeLevels, readCategories } from '../cells/categories';
import { gatherSlots, type Variable } from '../layouts/frame';
import type { Measure } from '../panel';
import { readOutcome } from './amounts';
import { blankLeftOut, type Preparing } from './preparing';

/** More words than these are no scale. */
const MOST_LEVELS = 20;
/** Of two words, one that begins so is the lower. */
const SAYS_NO = /^(no|non|none|not|never|false|absent|neg|negative|n|f)\b/i;

function inGivenOrder(name: string, levels: string[], order: (string | number)[]): string[] {
  const unlisted = levels.filter((level) => findLevel(order.map(String), level) < 0);
  if (unlisted.length > 0)
    throw new InputError(
      `${quote(name)} has ${quoteAll(unlisted)}, which prepare.order does not list. List every value, from the lowest up.`,
    );
  return order.flatMap((level) => levels[findLevel(levels, level)] ?? []);
}

/** The words of an outcome from the lowest up. Only two words, or labels with codes, have an order of their own. */
function orderWords(
  { reader, analysis }: Preparing,
  { name, columns }: Variable,
  levels: string[],
): string[] {
  const { order } = analysis.prepare ?? {};
  if (order?.some((level) => findLevel(levels, level) >= 0)) return inGivenOrder(name, levels, order);
  const hasCodes = columns.some((column) => column.levels);
  if (levels.length > 2 && !hasCodes)
    throw new InputError(
      `${quote(name)} holds the words ${quoteAll(levels)}, whose order is not known. List them from the lowest up in prepare.order, or choose a model for states.`,
      [{ label: 'Take them in this order', change: { prepare: { order: levels } } }],
    );
  const isReversed = !hasCodes && SAYS_NO.test(levels.at(-1)!) && !SAYS_NO.test(levels[0]);
  const rising = isReversed ? levels.toReversed() : levels;
  reader.note(
    `The values of ${quote(name)} are taken to rise in the order ${quoteAll(rising, MOST_LEVELS)}.`,
    {
      label: 'Reverse the order',
      change: { prepare: { order: rising.toReversed() } },
    },
  );
  return rising;
}

/** An outcome of numbers, or of words that have an order. */
export function readMeasure(preparing: Preparing, variable: Variable): Measure {
  const { reader, frame, fitted, coding, analysis } = preparing;
  const { name, columns } = variable;
  const holdsWords = columns.some((column) => reader.facts(column).kind === 'text');
  const read = holdsWords ? readCategories(reader, columns, MOST_LEVELS) : null;
  if (!read) return { name, values: readOutcome(preparing, variable) };
  if (analysis.prepare?.transform?.length)
    throw new InputError(
      `${quote(name)} holds words, which cannot be transformed. Remove prepare.transform.`,
      [{ label: 'Remove the transformations', change: { prepare: { transform: undefined } } }],
    );
  const known = fitted?.indicators?.find((indicator) => indicator.variable === name)?.levels;
  const levels = known ?? orderWords(preparing, variable, read.levels);
  (coding.indicators ??= []).push({ variable: name, levels });
  const place = placeLevels(name, read.levels, levels);
  const byEntry = read.levelOfEntry.map((own) => Float64Array.from(own, (level) => place[level] ?? NaN));
  const values = gatherSlots(variable, byEntry, new Float64Array(variable.rowOfSlot.length), NaN);
  blankLeftOut(frame, values, NaN);
  return { name, values, levels };
}
