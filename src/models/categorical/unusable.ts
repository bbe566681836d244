import type { Analysis } from '../../analysis/schema';
import type { StatePanel } from '../../data/panel';
import { Moves } from './moves';

/** The units of which the model would explain no value. */
export function unitsWithoutMoves(panel: StatePanel, analysis: Analysis): Map<number, string> {
  const moves = new Moves(panel, analysis);
  const reason =
    analysis.order === 2
      ? 'It is never seen in three periods in a row, so it has no second-order transition.'
      : 'It is never seen in two periods in a row, so it has no transition.';
  const reasons = new Map<number, string>();
  for (let unit = 0; unit < panel.units; unit++) if (moves.explained(unit) === 0) reasons.set(unit, reason);
  return reasons;
}
