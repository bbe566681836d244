import { logitSums, type Design, type LogitSums } from '../../../simd/logit';

export function sameValues(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * The likelihood of an allocation is exp(coefficients · totals − normaliser). The normaliser does not depend on
 * the allocation, so what was computed at the end of one sweep serves the draw and the start of the next.
 */
export class LogitLikelihood {
  readonly size: number;
  private readonly sums: LogitSums;
  private readonly expected: Float64Array;
  private evaluatedAt?: Float64Array;
  private normaliser = 0;

  constructor(
    readonly design: Design,
    readonly columns: number,
  ) {
    this.size = (columns - 1) * design.terms;
    this.sums = logitSums(design, columns);
    this.expected = new Float64Array(this.size);
  }

  totals(clusterOf: Uint8Array, into: Float64Array): void {
    this.sums.totals(clusterOf, into);
  }

  /** Rows × columns, valid until the next call of any method. */
  logProbabilities(state: Float64Array): Float64Array {
    this.evaluate(state);
    return this.sums.logProbabilities;
  }

  /** Writes its gradient too. */
  logDensity(state: Float64Array, totals: Float64Array, gradient: Float64Array): number {
    this.evaluate(state);
    let sum = -this.normaliser;
    for (let i = 0; i < this.size; i++) {
      sum += state[i] * totals[i];
      gradient[i] = totals[i] - this.expected[i];
    }
    return sum;
  }

  /** Minus the second derivatives, which do not depend on the allocation. Only the lower triangle is written. */
  information(state: Float64Array): Float64Array {
    const { size, columns } = this;
    const { terms } = this.design;
    const sums = this.sumsOverPairs(this.logProbabilities(state));
    const pairs = (columns * (columns - 1)) / 2;
    const matrix = new Float64Array(size * size);
    for (let k = 0, pair = 0; k < columns - 1; k++)
      for (let m = 0; m <= k; m++, pair++)
        for (let i = 0; i < terms; i++)
          for (let j = 0; j < terms; j++)
            matrix[(k * terms + i) * size + m * terms + j] =
              sums[(Math.max(i, j) * terms + Math.min(i, j)) * pairs + pair];
    return matrix;
  }

  /** Terms × terms × pairs of columns: the sum over rows of both terms times the columns' covariance. */
  private sumsOverPairs(logProbabilities: Float64Array): Float64Array {
    const { columns } = this;
    const { terms, rows, offsets, termAt, values, rowWeights } = this.design;
    const pairs = (columns * (columns - 1)) / 2;
    const sums = new Float64Array(terms * terms * pairs);
    const shares = new Float64Array(columns);
    const covariances = new Float64Array(pairs);
    for (let row = 0; row < rows; row++) {
      for (let k = 1, pair = 0; k < columns; k++) {
        shares[k] = Math.exp(logProbabilities[row * columns + k]);
        for (let m = 1; m <= k; m++)
          covariances[pair++] = rowWeights[row] * shares[k] * ((m === k ? 1 : 0) - shares[m]);
      }
      for (let a = offsets[row]; a < offsets[row + 1]; a++)
        for (let b = offsets[row]; b <= a; b++) {
          const product = values[a] * values[b];
          const first = (termAt[a] * terms + termAt[b]) * pairs;
          for (let pair = 0; pair < pairs; pair++) sums[first + pair] += product * covariances[pair];
        }
    }
    return sums;
  }

  private evaluate(state: Float64Array): void {
    if (this.evaluatedAt && sameValues(state, this.evaluatedAt)) return;
    this.normaliser = this.sums.evaluate(state, this.expected);
    (this.evaluatedAt ??= new Float64Array(this.size)).set(state);
  }
}
