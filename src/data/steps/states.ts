import { modelsOf } from '../../analysis/catalogue';
import { didYouMean, InputError, type Fix } from '../../analysis/errors';
import { counted, quote, quoteAll } from '../../text/wording';
import { findLevel, readCategories } from '../cells/categories';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import { gatherSlots, type Variable } from '../layouts/frame';
import { LIMITS } from '../limits';
import { MISSING_STATE } from '../panel';
import { noteAlikeStates } from './alike-states';
import { readOutcome } from './amounts';
import { binAmounts, type States } from './bins';
import { noteMissingCodes, noteMissingStates, whereIs } from './missing-codes';
import { blankLeftOut, eachSlot, type Preparing } from './preparing';

/** Before merging, which may bring them within the limit. */
const MOST_LEVELS = 5000;
const MANY_STATES = 30;

function binFixes(reader: Reader, { columns }: Variable): Fix[] {
  if (columns.some((column) => reader.facts(column).kind === 'text')) return [];
  const zero = columns.some((column) => reader.facts(column).numbers.includes(0));
  return [
    {
      label: 'Bin it into quintiles',
      change: { prepare: { bins: { quantiles: 5, ...(zero && { zero }) } } },
    },
    { label: 'Treat it as a number', change: { model: modelsOf('series')[0] } },
  ];
}

function tooManyStates(reader: Reader, variable: Variable, size: string): InputError {
  const fixes = binFixes(reader, variable);
  const advice =
    fixes.length > 0
      ? 'Bin it into quantiles (prepare.bins), or choose a model for numbers.'
      : 'Merge states (prepare.rename), or choose another column.';
  return new InputError(
    `${whereIs(variable.columns)} has ${size} different values, and there can be at most ${LIMITS.states} states. ${advice}`,
    fixes,
  );
}

function readTypedStates({ reader, frame }: Preparing, variable: Variable): States {
  const { columns } = variable;
  const categories = readCategories(reader, columns, MOST_LEVELS);
  if (!categories) throw tooManyStates(reader, variable, `more than ${counted(MOST_LEVELS)}`);
  const { levels: states, ordered, levelOfEntry } = categories;
  const values = gatherSlots(
    variable,
    levelOfEntry,
    new Int16Array(variable.rowOfSlot.length),
    MISSING_STATE,
  );
  blankLeftOut(frame, values, MISSING_STATE);
  if (!ordered) noteMissingStates(reader, columns, states);
  else {
    const numbers = states.map(Number);
    const sample = new Float64Array(values.length);
    values.forEach((state, slot) => (sample[slot] = state < 0 ? NaN : numbers[state]));
    noteMissingCodes(reader, columns, sample);
  }
  return { states, ordered, values };
}

/** Moves every value to the place of its state's name in a new list. */
function recode({ states, values }: States, names: string[], into: string[]): void {
  const place = states.map((_, state) => findLevel(into, names[state]));
  for (let slot = 0; slot < values.length; slot++) if (values[slot] >= 0) values[slot] = place[values[slot]];
}

function stateNamed({ states }: States, name: string | number, key: string): number {
  const state = findLevel(states, name);
  if (state >= 0) return state;
  throw new InputError(
    `prepare.${key} names the state ${quote(String(name))}, which does not occur.${didYouMean(String(name), states) || ` The states are ${quoteAll(states, 12)}.`}`,
    [{ label: 'Remove that step', change: { prepare: { [key]: undefined } } }],
  );
}

function renameAndOrder({ analysis, fitted, coding }: Preparing, typed: States): States {
  const { rename = [], order = [] } = analysis.prepare ?? {};
  // New cases need not show every state that the fit had.
  const occurs = (states: string[], name: string | number): boolean =>
    !fitted || findLevel(states, name) >= 0;
  coding.typedStates = typed.states;
  const names = [...typed.states];
  for (const { from, to } of rename)
    if (occurs(typed.states, from)) names[stateNamed(typed, from, 'rename')] = clean(String(to));
  const merged = { ...typed, states: [...new Set(names)] };
  const first = order
    .filter((name) => occurs(merged.states, name))
    .map((name) => merged.states[stateNamed(merged, name, 'order')]);
  const states = [...new Set([...first, ...merged.states])];
  if (rename.length + order.length > 0) recode(typed, names, states);
  return { ...typed, states };
}

function cutAfterRun({ analysis, frame, fitted, reader }: Preparing, read: States): void {
  const { cutAfter } = analysis.prepare ?? {};
  if (!cutAfter || (fitted && findLevel(read.states, cutAfter.state) < 0)) return;
  const state = stateNamed(read, cutAfter.state, 'cutAfter');
  let cut = 0;
  for (let unit = 0; unit < frame.ids.length; unit++) {
    const series = read.values.subarray(frame.offsets[unit], frame.offsets[unit + 1]);
    let run = 0;
    const last = series.findIndex((value) => (run = value === state ? run + 1 : 0) === cutAfter.periods);
    if (last < 0) continue;
    if (series.subarray(last + 1).some((value) => value >= 0)) cut++;
    series.fill(MISSING_STATE, last + 1);
  }
  if (cut > 0)
    reader.note(
      `Cut ${counted(cut)} series after ${counted(cutAfter.periods, 'period')} in a row in state ${quote(read.states[state])}.`,
    );
}

/** The outcome as states: read or binned, renamed, ordered and cut. */
export function readStates(preparing: Preparing): States {
  const { bins, transform } = preparing.analysis.prepare ?? {};
  const [variable] = preparing.frame.outcomes;
  if (transform?.length && !bins)
    throw new InputError(
      'prepare.transform applies to amounts, not to states. Remove it, or add prepare.bins.',
      [{ label: 'Remove the transformations', change: { prepare: { transform: undefined } } }],
    );
  const typed = bins
    ? binAmounts(preparing, readOutcome(preparing, variable), bins)
    : readTypedStates(preparing, variable);
  const read = renameAndOrder(preparing, typed);
  cutAfterRun(preparing, read);
  return read;
}

/** Keeps the states that the remaining units visit or, for new cases, those of the fit. */
export function settleStates({ reader, frame, fitted, coding }: Preparing, read: States): States {
  const visitor = new Int32Array(read.states.length).fill(-1);
  blankLeftOut(frame, read.values, MISSING_STATE);
  eachSlot(frame, (slot, _, unit) => read.values[slot] >= 0 && (visitor[read.values[slot]] = unit));
  const visited = read.states.filter((_, state) => visitor[state] >= 0);
  const states = fitted?.states ?? visited;
  const unseen = visited.find((name) => findLevel(states, name) < 0);
  const [variable] = frame.outcomes;
  if (unseen !== undefined)
    throw new InputError(
      `Unit ${quote(frame.ids[visitor[read.states.indexOf(unseen)]])} has the state ${quote(unseen)}, which the fit has not seen. ` +
        `Its states are ${quoteAll(states, 12)}. Recode that state, or leave its cells empty.`,
    );
  if (states.length > LIMITS.states) throw tooManyStates(reader, variable, counted(states.length));
  if (states.length === 1)
    throw new InputError(
      `${whereIs(variable.columns)} has only one state, ${quote(states[0])}, so there are no moves to cluster. Choose an outcome that changes.`,
    );
  if (states.length > MANY_STATES && !fitted)
    reader.note(
      `With ${states.length} states, most moves are seen rarely or never. Consider binning or merging them.`,
      ...binFixes(reader, variable),
    );
  recode(read, read.states, states);
  const settled = { states, ordered: fitted?.ordered ?? read.ordered, values: read.values };
  if (!settled.ordered && !fitted) noteAlikeStates(reader, settled);
  Object.assign(coding, { states, ordered: settled.ordered });
  return settled;
}
