import { MISSING_STATE, type StatePanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';

/**
 * For each unit, the share of its moves that stay in each state, that enter each, and that go up and down the
 * list of states. Square roots make distances those of Hellinger, so that rare moves count too.
 */
export function sketchMoves({ units, offsets, values, states }: StatePanel): Points {
  const dimension = 2 * states.length + 2;
  const shares = new Float64Array(units * dimension);
  for (let unit = 0; unit < units; unit++) {
    const own = unit * dimension;
    let moves = 0;
    for (let at = offsets[unit] + 1; at < offsets[unit + 1]; at++) {
      const from = values[at - 1];
      const to = values[at];
      if (from === MISSING_STATE || to === MISSING_STATE) continue;
      moves++;
      shares[own + 2 * to + (from === to ? 0 : 1)]++;
      if (from !== to) shares[own + dimension - (to > from ? 1 : 2)]++;
    }
    for (let j = own; moves > 0 && j < own + dimension; j++) shares[j] = Math.sqrt(shares[j] / moves);
  }
  return { count: units, dimension, values: shares };
}
