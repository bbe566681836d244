import { cholesky, logDeterminant, solveLower, solveUpper } from '../../math/linear-algebra';
import type { Random } from '../../math/random';
import { LOG_TWO_PI } from '../../math/special';
import type { Normals } from './normals';
import type { GapPattern } from './stage';

/**
 * The clusters' normal densities at one state. A row with gaps is filled with its conditional means, which turns the
 * whole quadratic form into that of the observed values. So a pattern of gaps needs only the factor of the precision
 * among its missing variables, and the same factor imputes them.
 */
export class Densities {
  /** Clusters × variables. */
  readonly means: Float64Array;
  /** Clusters × variables × variables: the inverses of the covariances' lower Cholesky factors. */
  readonly whiteners: Float64Array;
  /** The log density of each cluster at its mean. */
  readonly constants: Float64Array;
  private readonly precisions: Float64Array;
  private readonly root: Float64Array;
  private readonly deviation: Float64Array;
  private readonly gaps: Float64Array;

  constructor(private readonly normals: Normals) {
    const { count, size } = normals;
    this.means = new Float64Array(count * size);
    this.whiteners = new Float64Array(count * size ** 2);
    this.constants = new Float64Array(count);
    this.precisions = new Float64Array(count * size ** 2);
    this.root = new Float64Array(size ** 2);
    this.deviation = new Float64Array(size);
    this.gaps = new Float64Array(size);
  }

  /** The other methods work at the state last given here. */
  at(state: Float64Array): this {
    const { normals, means, whiteners, precisions, root } = this;
    const { count, size } = normals;
    for (let at = 0; at < means.length; at++) means[at] = state[at];
    for (let k = 0, own = 0; k < count; k++, own += size ** 2) {
      if (!cholesky(normals.covariance(state, k), size, root)) {
        this.constants[k] = -Infinity;
        continue;
      }
      this.constants[k] = -(size * LOG_TWO_PI + logDeterminant(root, size)) / 2;
      for (let i = 0; i < size; i++)
        for (let j = 0; j <= i; j++) {
          let sum = i === j ? 1 : 0;
          for (let l = j; l < i; l++) sum -= root[i * size + l] * whiteners[own + l * size + j];
          whiteners[own + i * size + j] = sum / root[i * size + i];
        }
      for (let i = 0; i < size; i++)
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let l = i; l < size; l++) sum += whiteners[own + l * size + i] * whiteners[own + l * size + j];
          precisions[own + i * size + j] = precisions[own + j * size + i] = sum;
        }
    }
    return this;
  }

  /** Writes the log densities of a pattern's observed values into a table of rows × `columns`. */
  write(values: Float64Array, { missing, rows }: GapPattern, into: Float64Array, columns: number): void {
    const { whiteners, deviation, means } = this;
    const { count, size } = this.normals;
    for (let k = 0; k < count; k++) {
      if (missing.length === size) {
        for (let r = 0; r < rows.length; r++) into[rows[r] * columns + k] = 0;
        continue;
      }
      const constant = this.constants[k] + (missing.length > 0 ? this.condition(k, missing) : 0);
      for (let r = 0; r < rows.length; r++) {
        for (let j = 0; j < size; j++) deviation[j] = values[rows[r] * size + j] - means[k * size + j];
        if (missing.length > 0) this.fill(k, missing, null);
        let squares = 0;
        for (let i = 0, at = k * size * size; i < size; i++, at += size) {
          let score = 0;
          for (let j = 0; j <= i; j++) score += whiteners[at + j] * deviation[j];
          squares += score * score;
        }
        into[rows[r] * columns + k] = constant === -Infinity ? constant : constant - squares / 2;
      }
    }
  }

  /**
   * Overwrites a pattern's gaps, in the rows that are not deviant, with draws given the row's other values and its
   * cluster (Franzén 2008, paper IV, §3.2). Without `random` they get their conditional means.
   */
  impute(
    values: Float64Array,
    { missing, rows }: GapPattern,
    clusterOf: Uint8Array,
    random: Random | null,
  ): void {
    const { deviation, means } = this;
    const { count, size } = this.normals;
    for (let k = 0; k < count; k++)
      for (let r = 0, ready = false; r < rows.length; r++) {
        if (clusterOf[rows[r]] !== k) continue;
        if (!ready) this.condition(k, missing);
        ready = true;
        const from = rows[r] * size;
        for (let j = 0; j < size; j++) deviation[j] = values[from + j] - means[k * size + j];
        this.fill(k, missing, random);
        for (let m = 0; m < missing.length; m++)
          values[from + missing[m]] = means[k * size + missing[m]] + deviation[missing[m]];
      }
  }

  /** Factors the precision among the missing variables, and returns what integrating them out adds to a log density. */
  private condition(cluster: number, missing: Int32Array): number {
    const { root, precisions } = this;
    const { size } = this.normals;
    const count = missing.length;
    for (let i = 0; i < count; i++)
      for (let j = 0; j <= i; j++)
        root[i * count + j] = precisions[(cluster * size + missing[i]) * size + missing[j]];
    return cholesky(root, count, root) ? (count * LOG_TWO_PI - logDeterminant(root, count)) / 2 : -Infinity;
  }

  private fill(cluster: number, missing: Int32Array, random: Random | null): void {
    const { root, precisions, deviation, gaps } = this;
    const { size } = this.normals;
    const count = missing.length;
    for (let m = 0; m < count; m++) deviation[missing[m]] = 0;
    for (let m = 0; m < count; m++) {
      let sum = 0;
      for (let j = 0, at = (cluster * size + missing[m]) * size; j < size; j++)
        sum -= precisions[at + j] * deviation[j];
      gaps[m] = sum;
    }
    solveLower(root, count, gaps);
    if (random) for (let m = 0; m < count; m++) gaps[m] += random.normal();
    solveUpper(root, count, gaps);
    for (let m = 0; m < count; m++) deviation[missing[m]] = gaps[m];
  }
}
