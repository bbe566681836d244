import { greatest, sum } from 'd3-array';
import type { StatePanel } from '../../data/panel';
import { countTransitions } from '../../data/transitions';

/** Fewer different numbers are codes or ratings. */
const LEAST = { counts: 4, scores: 8 };
/** A count repeats its last value by chance at most this often. A state lasts longer. */
const MOST_STAYING = 0.4;
/** The largest of some counts is rare. */
const THIN_TAIL = 0.03;
const LEAST_CORRELATION = 0.3;

/** Between the two ends of the moves that change the value. Codes in no order have none. */
function correlationOfChanges(moves: number[][], values: number[]): number {
  const changes = moves.flatMap((row, from) =>
    row.flatMap((count, to) => (to === from ? [] : { count, before: values[from], after: values[to] })),
  );
  const total = sum(changes, ({ count }) => count);
  const mean = sum(changes, ({ count, before, after }) => count * (before + after)) / (2 * total);
  const products = sum(changes, ({ count, before, after }) => count * (before - mean) * (after - mean));
  const squares = sum(
    changes,
    ({ count, before, after }) => count * ((before - mean) ** 2 + (after - mean) ** 2),
  );
  return (2 * products) / squares;
}

/** Whether a few whole numbers behave as counts or scores do, not as codes of states. */
export function areAmounts(panel: StatePanel): boolean {
  const values = panel.states.map(Number);
  if (!values.every(Number.isInteger) || values.length < LEAST.counts) return false;
  const moves = countTransitions(panel, { acrossGaps: true });
  const visits = moves.map((row) => sum(row));
  const commonest = greatest(visits.keys(), (state) => visits[state])!;
  const staying =
    sum(moves, (row, state) => (state === commonest ? 0 : row[state])) / (sum(visits) - visits[commonest]);
  if (!(staying < MOST_STAYING)) return false;
  const largest = greatest(values.keys(), (state) => values[state])!;
  const areCounts = Math.min(...values) === 0 && visits[largest] < THIN_TAIL * sum(visits);
  return (
    areCounts || (values.length >= LEAST.scores && correlationOfChanges(moves, values) > LEAST_CORRELATION)
  );
}
