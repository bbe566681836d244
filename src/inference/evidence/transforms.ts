import { cholesky, multiplyByTranspose } from '../../math/linear-algebra';
import type { Random } from '../../math/random';
import { LOG_TWO_PI, logAddExp, normalQuantile } from '../../math/special';
import type { Domain } from '../../models/domain';

/** Maps a domain to unbounded coordinates and back. Both ways return log |d state / d coordinates|. */
export interface Transform {
  dimension: number;
  toFree(state: Float64Array, free: Float64Array, random: Random): number;
  fromFree(free: Float64Array, state: Float64Array): number;
}

function entrywise(at: number[], inLogs: boolean): Transform {
  const logJacobian = (free: Float64Array): number =>
    inLogs ? at.reduce((sum, _, k) => sum + free[k], 0) : 0;
  return {
    dimension: at.length,
    toFree(state, free) {
      at.forEach((i, k) => (free[k] = inLogs ? Math.log(state[i]) : state[i]));
      return logJacobian(free);
    },
    fromFree(free, state) {
      at.forEach((i, k) => (state[i] = inLogs ? Math.exp(free[k]) : free[k]));
      return logJacobian(free);
    },
  };
}

/** Stick-breaking log odds, under which a Dirichlet distribution has independent coordinates. */
function logSimplex(at: number[]): Transform {
  const last = at.length - 1;
  const logJacobian = (state: Float64Array): number => at.reduce((sum, i) => sum + state[i], 0);
  return {
    dimension: last,
    toFree(state, free) {
      for (let k = last - 1, rest = state[at[last]]; k >= 0; k--) {
        free[k] = state[at[k]] - rest;
        rest = logAddExp(rest, state[at[k]]);
      }
      return logJacobian(state);
    },
    fromFree(free, state) {
      let rest = 0;
      for (let k = 0; k < last; k++) {
        rest -= logAddExp(0, free[k]);
        state[at[k]] = rest + free[k];
      }
      state[at[last]] = rest;
      return logJacobian(state);
    },
  };
}

/** The Cholesky factor, with the logs of its diagonal. */
function covariance(offset: number, size: number): Transform {
  const lower = new Float64Array(size * size);
  const matrixOf = (state: Float64Array): Float64Array => state.subarray(offset, offset + size * size);
  const cells = Array.from(lower.keys()).filter((cell) => cell % size <= cell / size);
  const isDiagonal = (cell: number): boolean => cell % (size + 1) === 0;
  const logJacobian = (): number => {
    let sum = size * Math.LN2;
    for (let i = 0; i < size; i++) sum += (size - i + 1) * Math.log(lower[i * size + i]);
    return sum;
  };
  return {
    dimension: cells.length,
    toFree(state, free) {
      cholesky(matrixOf(state), size, lower);
      cells.forEach((cell, k) => (free[k] = isDiagonal(cell) ? Math.log(lower[cell]) : lower[cell]));
      return logJacobian();
    },
    fromFree(free, state) {
      cells.forEach((cell, k) => (lower[cell] = isDiagonal(cell) ? Math.exp(free[k]) : free[k]));
      multiplyByTranspose(lower, size, matrixOf(state));
      return logJacobian();
    },
  };
}

/** How frequent each value of a whole number is in some draws, smoothed. */
export interface Frequencies {
  least: number;
  masses: Float64Array;
}

export function frequenciesOf(index: number, states: Float64Array[]): Frequencies {
  const values = Float64Array.from(states, (state) => state[index]).sort();
  const reach = Math.ceil((values[values.length - 1] - values[0] + 1) / 20);
  const least = Math.max(1, values[0] - reach);
  const masses = new Float64Array(values[values.length - 1] + reach - least + 1).fill(0.1);
  for (const value of values)
    for (let near = Math.max(least, value - reach + 1); near < value + reach; near++)
      masses[near - least] += (reach - Math.abs(near - value)) / reach ** 2;
  return { least, masses };
}

/**
 * A whole number as a slice of a standard normal, each value as wide as it is frequent. A value far outside the
 * draws' has no slice, and so no density under the proposal.
 */
function whole(index: number, { least, masses }: Frequencies): Transform {
  const total = masses.reduce((a, b) => a + b);
  const below = [0];
  for (const mass of masses) below.push(below[below.length - 1] + mass / total);
  const edges = below.slice(1, -1).map(normalQuantile);
  const logJacobian = (z: number, slice: number): number =>
    -(z * z + LOG_TWO_PI) / 2 - Math.log(masses[slice] / total);
  return {
    dimension: 1,
    toFree(state, free, random) {
      const slice = state[index] - least;
      free[0] = 0;
      if (slice < 0 || slice >= masses.length) return Infinity;
      free[0] = normalQuantile(below[slice] + (random.uniform() * masses[slice]) / total);
      return logJacobian(free[0], slice);
    },
    fromFree(free, state) {
      let slice = 0;
      while (slice < edges.length && edges[slice] < free[0]) slice++;
      state[index] = least + slice;
      return logJacobian(free[0], slice);
    },
  };
}

/** None for a hidden path, which has a proposal of its own. */
export function transformsOf(domain: Domain, frequencies: Map<number, Frequencies>): Transform[] {
  switch (domain.kind) {
    case 'real':
    case 'positive':
      return [entrywise(domain.at, domain.kind === 'positive')];
    case 'logSimplex':
      return domain.at.length > 1 ? [logSimplex(domain.at)] : [];
    case 'covariance':
      return [covariance(domain.offset, domain.size)];
    case 'whole':
      return domain.at.map((index) => whole(index, frequencies.get(index)!));
    case 'binaryPath':
      return [];
  }
}
