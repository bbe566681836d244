import type { Draws } from './fit';

export const NO_DRAWS: Draws = {
  count: 0,
  states: new Float64Array(0),
  logLikelihoods: new Float64Array(0),
  rawLabels: new Uint8Array(0),
};

export function allocateDraws(count: number, stateSize: number, labelCount: number): Draws {
  return {
    count,
    states: new Float64Array(count * stateSize),
    logLikelihoods: new Float64Array(count),
    rawLabels: new Uint8Array(count * labelCount),
  };
}

const ARRAYS = ['states', 'logLikelihoods', 'rawLabels'] as const;

function allocateLike(draws: Draws, count: number): Draws {
  return allocateDraws(count, draws.states.length / draws.count, draws.rawLabels.length / draws.count);
}

export function joinDraws(parts: Draws[]): Draws {
  const filled = parts.filter(({ count }) => count > 0);
  if (filled.length <= 1) return filled[0] ?? NO_DRAWS;
  const joined = allocateLike(
    filled[0],
    filled.reduce((sum, { count }) => sum + count, 0),
  );
  for (const key of ARRAYS) {
    let at = 0;
    for (const part of filled) {
      joined[key].set(part[key], at);
      at += part[key].length;
    }
  }
  return joined;
}

/** A copy of the draws from `start` up to `end`, taking every `step`-th. */
export function sliceDraws(draws: Draws, start: number, end: number, step = 1): Draws {
  if (end <= start) return NO_DRAWS;
  const sliced = allocateLike(draws, Math.ceil((end - start) / step));
  for (const key of ARRAYS) {
    const width = draws[key].length / draws.count;
    for (let i = 0, draw = start; draw < end; i++, draw += step)
      sliced[key].set(draws[key].subarray(draw * width, (draw + 1) * width), i * width);
  }
  return sliced;
}
