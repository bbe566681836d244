import { LOG_TWO_PI } from './special';

// The upper tail of the standard normal through Mills's ratio R = tail / density, which obeys R′ = zR − 1. A short
// Taylor series reaches any z from the nearest point of a table (Marsaglia 2004).

const POINTS_OF_A_UNIT = 16;
const END_OF_TABLE = 8;
const TERMS = 8;
const DEPTH = 24;

/** Laplace's continued fraction, for large z. */
function farRatio(z: number): number {
  let rest = z;
  for (let level = DEPTH; level > 0; level--) rest = z + level / rest;
  return 1 / rest;
}

function stepFrom(z: number, ratio: number, step: number, terms: number): number {
  let before = ratio;
  let term = z * ratio - 1;
  let power = step;
  let sum = ratio + term * step;
  for (let order = 2; order <= terms; order++) {
    const next = (before + z * term) / order;
    before = term;
    term = next;
    power *= step;
    sum += term * power;
  }
  return sum;
}

/** Filled downwards, in which direction errors die out. */
const TABLE = new Float64Array(END_OF_TABLE * POINTS_OF_A_UNIT + 1).fill(farRatio(END_OF_TABLE));
for (let point = TABLE.length - 1; point > 0; point--)
  TABLE[point - 1] = stepFrom(point / POINTS_OF_A_UNIT, TABLE[point], -1 / POINTS_OF_A_UNIT, 2 * TERMS);

function millsRatio(z: number): number {
  if (!(z < END_OF_TABLE)) return farRatio(z);
  const point = Math.round(z * POINTS_OF_A_UNIT);
  return stepFrom(point / POINTS_OF_A_UNIT, TABLE[point], z - point / POINTS_OF_A_UNIT, TERMS);
}

export const logNormalDensity = (z: number): number => -(z * z + LOG_TWO_PI) / 2;

/** log P(Z > z) */
export function logNormalTail(z: number): number {
  if (z >= 0) return logNormalDensity(z) + Math.log(millsRatio(z));
  return Math.log1p(-Math.exp(logNormalDensity(z)) * millsRatio(-z));
}

const PIVOT = 4;
const SERIES_TERMS = 16;

function chebyshevTerm(order: number): number {
  let sum = 0;
  for (let node = 0; node < SERIES_TERMS; node++) {
    const angle = (Math.PI * (node + 0.5)) / SERIES_TERMS;
    const z = (PIVOT * (1 + Math.cos(angle))) / (1 - Math.cos(angle));
    sum += (z + PIVOT) * millsRatio(z) * Math.cos(order * angle);
  }
  return ((order > 0 ? 2 : 1) * sum) / SERIES_TERMS;
}

/** Mills's ratio without a table, for the kernels: a pivot c, a number of terms, and those of (z + c) R in Chebyshev's polynomials of (z − c) / (z + c). */
export const MILLS_SERIES = [
  PIVOT,
  SERIES_TERMS,
  ...Array.from({ length: SERIES_TERMS }, (_, order) => chebyshevTerm(order)),
];
