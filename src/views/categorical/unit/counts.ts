import type { Moves } from '../../../models/categorical/moves';

/** How often a unit makes each move, by cell, and how often it moves on from each row. */
export function countsOf(
  moves: Moves,
  unit: number,
): { cells: Map<number, number>; rows: Map<number, number> } {
  const [cells, rows] = [new Map<number, number>(), new Map<number, number>()];
  const add = (counts: Map<number, number>, key: number): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  moves.walk(unit, {
    move(at) {
      add(cells, moves.cellInto(at));
      add(rows, moves.rowInto(at));
    },
  });
  return { cells, rows };
}
