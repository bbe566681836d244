import { UnitError, type Fix } from '../../../analysis/errors';
import type { Analysis } from '../../../analysis/schema';
import { MISSING_STATE } from '../../../data/panel';
import type { Transitions } from './transitions';

/** Whether allowed moves lead from one state to another in exactly so many steps. */
function canReach({ layout }: Transitions, from: number, to: number, steps: number): boolean {
  const all = [...Array(layout.states).keys()];
  let reached = [from];
  for (let step = 0; step < steps; step++)
    reached = all.filter((next) => reached.some((state) => layout.allows(state, next)));
  return reached.includes(to);
}

function allowing(from: string, to: string, { impossible = [], absorbing = [] }: Analysis): Fix {
  const moves = impossible.filter((move) => String(move[0]) !== from || String(move[1]) !== to);
  const states = absorbing.filter((state) => String(state) !== from);
  const hadNoExit = states.length < absorbing.length;
  return {
    label: hadNoExit ? `Allow moves out of "${from}"` : `Allow moves from "${from}" to "${to}"`,
    change: {
      ...(moves.length < impossible.length && { impossible: moves }),
      ...(hadNoExit && { absorbing: states }),
    },
  };
}

function contradiction(
  { panel }: Transitions,
  analysis: Analysis,
  unit: number,
  before: number,
  at: number,
): UnitError {
  const [from, to] = [before, at].map((position) => panel.states[panel.values[position]]);
  const [start, end] = [before, at].map(
    (position) => panel.periods[panel.starts[unit] + position - panel.offsets[unit]],
  );
  const hasNoExit = analysis.absorbing?.map(String).includes(from);
  const barred =
    at - before > 1
      ? 'no path that "impossible" and "absorbing" allow joins them'
      : '"impossible" rules that move out';
  const rule = hasNoExit ? `"absorbing" says that "${from}" has no exit` : barred;
  return new UnitError(
    unit,
    `goes from "${from}" in ${start} to "${to}" in ${end}, but ${rule}. Correct the data, or allow the move.`,
    hasNoExit || at - before === 1 ? [allowing(from, to, analysis)] : [],
  );
}

/** Refuses a panel that holds a move which the analysis rules out. */
export function checkTransitions(moves: Transitions, analysis: Analysis, { acrossGaps = true } = {}): void {
  if (!analysis.impossible?.length && !analysis.absorbing?.length) return;
  const { units, offsets, values } = moves.panel;
  for (let unit = 0; unit < units; unit++)
    for (let at = offsets[unit], before = -1; at < offsets[unit + 1]; at++) {
      if (values[at] === MISSING_STATE) continue;
      const isAllowed =
        before < 0 ||
        (at - before === 1
          ? moves.layout.allows(values[before], values[at])
          : !acrossGaps || canReach(moves, values[before], values[at], at - before));
      if (!isAllowed) throw contradiction(moves, analysis, unit, before, at);
      before = at;
    }
}
