import { max, range, sum } from 'd3-array';
import type { Draws } from './fit';

/** A chain that runs on beyond this many draws is thinned instead. */
export const MOST_KEPT_DRAWS = 2000;

export const NO_DRAWS: Draws = {
  count: 0,
  states: new Float64Array(0),
  logLikelihoods: new Float64Array(0),
  rawLabels: new Uint8Array(0),
  modes: new Uint8Array(0),
};

export function allocateDraws(count: number, stateSize: number, labelCount: number): Draws {
  return {
    count,
    states: new Float64Array(count * stateSize),
    logLikelihoods: new Float64Array(count),
    rawLabels: new Uint8Array(count * labelCount),
    modes: new Uint8Array(count),
  };
}

const ARRAYS = ['states', 'logLikelihoods', 'rawLabels', 'modes'] as const;

function allocateLike(draws: Draws, count: number): Draws {
  return allocateDraws(count, draws.states.length / draws.count, draws.rawLabels.length / draws.count);
}

export function joinDraws(parts: Draws[]): Draws {
  const filled = parts.filter(({ count }) => count > 0);
  if (filled.length <= 1) return filled[0] ?? NO_DRAWS;
  const joined = allocateLike(
    filled[0],
    sum(filled, ({ count }) => count),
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

function pickDraws(draws: Draws, picked: number[]): Draws {
  if (picked.length === 0) return NO_DRAWS;
  const copy = allocateLike(draws, picked.length);
  for (const key of ARRAYS) {
    const from = draws[key];
    const into = copy[key];
    const width = from.length / draws.count;
    for (let i = 0, to = 0; i < picked.length; i++)
      for (let at = picked[i] * width, end = at + width; at < end; at++) into[to++] = from[at];
  }
  return copy;
}

/** A copy of the draws from `start` up to `end`, taking every `step`-th. */
export function sliceDraws(draws: Draws, start: number, end: number, step = 1): Draws {
  return pickDraws(draws, range(start, end, step));
}

/** At most `most` of the draws from `start` up to `end`, evenly spaced. */
export function thinDraws(draws: Draws, most: number, start = 0, end = draws.count): Draws {
  return sliceDraws(draws, start, end, Math.ceil((end - start) / most));
}

export const laterHalf = (draws: Draws): Draws => sliceDraws(draws, draws.count >> 1, draws.count);

export function drawsInModes(draws: Draws, modes: number[]): Draws {
  const picked = range(draws.count).filter((draw) => modes.includes(draws.modes[draw]));
  return picked.length === draws.count ? draws : pickDraws(draws, picked);
}

/**
 * The draws in some modes, as chains of one length. Where the chains have spent unequal times there, their draws are
 * laid end to end and cut evenly, so that each piece is mostly one chain's.
 */
export function chainsInModes(chains: Draws[], modes: number[]): Draws[] {
  const own = chains.map((draws) => drawsInModes(draws, modes)).filter(({ count }) => count > 0);
  if (own.every(({ count }) => count === own[0].count)) return own;
  const all = joinDraws(own);
  const pieces = Math.min(own.length, Math.ceil(all.count / max(own, ({ count }) => count)! - 0.25));
  const length = Math.floor(all.count / pieces);
  return range(pieces).map((piece) => sliceDraws(all, piece * length, (piece + 1) * length));
}

/** How many of the chains' draws lie in each mode. */
export function visitsOf(chains: Draws[], modes: number): number[] {
  return range(modes).map((mode) => sum(chains, (draws) => sum(draws.modes, (own) => Number(own === mode))));
}
