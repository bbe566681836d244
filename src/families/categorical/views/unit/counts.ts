import type { Transitions } from '../../model/transitions';

/** How often a unit makes each move, by cell, and how often it moves on from each row. */
export function countsOf(
  observed: Transitions,
  unit: number,
): { cells: Map<number, number>; rows: Map<number, number> } {
  const cells = new Map<number, number>();
  const rows = new Map<number, number>();
  const add = (counts: Map<number, number>, key: number): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  observed.walk(unit, {
    move(at) {
      add(cells, observed.cellInto(at));
      add(rows, observed.rowInto(at));
    },
  });
  return { cells, rows };
}
