// A chain here is rows × states, where a row is the present state or, in second order, the last two.

/** The chance of starting afresh in each period. So small a chance picks a limit without moving it. */
const RESTART = 1e-30;

/** The distribution over rows one period later. */
export function stepForward(distribution: Float64Array, chain: Float64Array): Float64Array {
  const rows = distribution.length;
  const states = chain.length / rows;
  const next = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    for (let to = 0; distribution[row] > 0 && to < states; to++)
      next[((row * states) % rows) + to] += distribution[row] * chain[row * states + to];
  return next;
}

/** Sums a distribution over rows to one over the present state. */
export function presentStates(distribution: Float64Array, states: number): number[] {
  const shares = new Array<number>(states).fill(0);
  distribution.forEach((share, row) => (shares[row % states] += share));
  return shares;
}

/**
 * The long-run share of time in each row, from a given start. It exists for absorbing and periodic chains too, as
 * the steady state of a chain that very rarely starts afresh. State reduction (the GTH algorithm)
 * never subtracts, so that chance is not lost to rounding.
 */
export function steadyState(start: Float64Array, chain: Float64Array): Float64Array {
  const rows = start.length;
  const states = chain.length / rows;
  // Node 0 is the fresh start.
  const flows = Array.from({ length: rows + 1 }, () => new Float64Array(rows + 1));
  flows[0].set(start, 1);
  for (let row = 0; row < rows; row++) {
    flows[row + 1][0] = RESTART;
    flows[row + 1].set(chain.subarray(row * states, (row + 1) * states), 1 + ((row * states) % rows));
  }
  for (let last = rows; last > 0; last--) {
    const out = flows[last];
    const leaving = out.subarray(0, last).reduce((sum, flow) => sum + flow);
    for (const from of flows.slice(0, last)) {
      from[last] /= leaving;
      const through = from[last];
      if (through > 0) for (let to = 0; to < last; to++) from[to] += through * out[to];
    }
  }
  const time = new Float64Array(rows + 1);
  time[0] = 1;
  for (let node = 1; node <= rows; node++)
    for (let from = 0; from < node; from++) time[node] += time[from] * flows[from][node];
  const total = time.subarray(1).reduce((sum, share) => sum + share);
  return time.slice(1).map((share) => share / total);
}

/**
 * The expected length of a spell in each state; Infinity where there is no exit. In second order it depends on the
 * state before the spell, over which `entries` (from × to) weights it.
 */
export function spellLengths(chain: Float64Array, states: number, entries: number[][]): number[] {
  const indices = [...Array(states).keys()];
  // Summed, since 1 less the chance of staying would lose a very rare exit.
  const leaving = (row: number): number =>
    indices.reduce((sum, to) => sum + (to === row % states ? 0 : chain[row * states + to]), 0);
  if (chain.length === states ** 2) return indices.map((state) => 1 / leaving(state));
  return indices.map((state) => {
    const settled = leaving(state * states + state);
    const before = indices.filter((from) => from !== state && entries[from][state] > 0);
    if (before.length === 0 || settled === 0) return 1 / settled;
    const total = before.reduce((sum, from) => sum + entries[from][state], 0);
    const left = before.reduce((sum, from) => sum + entries[from][state] * leaving(from * states + state), 0);
    return 1 + (1 - left / total) / settled;
  });
}
