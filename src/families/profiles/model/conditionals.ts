import {
  cholesky,
  invertFromCholesky,
  logDeterminant,
  solveLower,
  solveUpper,
} from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { LOG_TWO_PI } from '../../../math/special';
import type { Normals } from './normals';
import type { GapPattern } from '../stage';

/**
 * The clusters' normal distributions at one state, for rows with gaps. Filling a row with its conditional means turns
 * the whole quadratic form into that of the observed values. So a pattern of gaps needs only the factor of the
 * precision among its missing variables, and the same factor imputes them.
 */
export class Conditionals {
  private readonly means: Float64Array;
  private readonly precisions: Float64Array[];
  /** The log density of each cluster at its mean. */
  private readonly constants: Float64Array;
  private readonly root: Float64Array;
  private readonly deviation: Float64Array;
  private readonly gaps: Float64Array;

  constructor(private readonly normals: Normals) {
    const { count, size } = normals;
    this.means = new Float64Array(count * size);
    this.precisions = Array.from({ length: count }, () => new Float64Array(size ** 2));
    this.constants = new Float64Array(count);
    this.root = new Float64Array(size ** 2);
    this.deviation = new Float64Array(size);
    this.gaps = new Float64Array(size);
  }

  /** The other methods work at the state last given here. */
  at(state: Float64Array): this {
    const { normals, means, root } = this;
    const { count, size } = normals;
    means.set(normals.means.of(state));
    for (let k = 0; k < count; k++) {
      normals.factor(state, k, root);
      this.constants[k] = -(size * LOG_TWO_PI + logDeterminant(root, size)) / 2;
      invertFromCholesky(root, size, this.precisions[k]);
    }
    return this;
  }

  /** Writes the log densities of a pattern's observed values into a table of rows × `columns`. */
  write(values: Float64Array, { missing, rows }: GapPattern, into: Float64Array, columns: number): void {
    const { deviation, means } = this;
    const { count, size } = this.normals;
    for (let k = 0; k < count; k++) {
      const precision = this.precisions[k];
      const constant = this.constants[k] + this.condition(k, missing);
      for (let r = 0; r < rows.length; r++) {
        for (let j = 0; j < size; j++) deviation[j] = values[rows[r] * size + j] - means[k * size + j];
        this.fill(k, missing, null);
        let half = 0;
        for (let i = 0; i < size; i++) {
          let sum = (precision[i * size + i] * deviation[i]) / 2;
          for (let j = 0; j < i; j++) sum += precision[i * size + j] * deviation[j];
          half += sum * deviation[i];
        }
        into[rows[r] * columns + k] = constant === -Infinity ? constant : constant - half;
      }
    }
  }

  /**
   * Overwrites a pattern's gaps, in the rows that are not deviant, with draws given the row's other values and its
   * cluster (Franzén 2008, paper IV, §3.2).
   */
  impute(values: Float64Array, { missing, rows }: GapPattern, clusterOf: Uint8Array, random: Random): void {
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
    const { root } = this;
    const { size } = this.normals;
    const count = missing.length;
    for (let i = 0; i < count; i++)
      for (let j = 0; j <= i; j++)
        root[i * count + j] = this.precisions[cluster][missing[i] * size + missing[j]];
    return cholesky(root, count, root) ? (count * LOG_TWO_PI - logDeterminant(root, count)) / 2 : -Infinity;
  }

  /** Puts a draw, or without `random` the conditional mean, into each gap of `deviation`. */
  private fill(cluster: number, missing: Int32Array, random: Random | null): void {
    const { root, deviation, gaps } = this;
    const { size } = this.normals;
    const precision = this.precisions[cluster];
    const count = missing.length;
    for (let m = 0; m < count; m++) deviation[missing[m]] = 0;
    for (let m = 0; m < count; m++) {
      let sum = 0;
      for (let j = 0, at = missing[m] * size; j < size; j++) sum -= precision[at + j] * deviation[j];
      gaps[m] = sum;
    }
    solveLower(root, count, gaps);
    if (random) for (let m = 0; m < count; m++) gaps[m] += random.normal();
    solveUpper(root, count, gaps);
    for (let m = 0; m < count; m++) deviation[missing[m]] = gaps[m];
  }
}
