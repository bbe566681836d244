import { logSumExp } from '../math/special';
import { allocate, simdOr, roundUp, type Workspace } from './workspace';

/** The distinct rows of a design matrix, without their zeros. Term 0 is the intercept. */
export interface Design {
  terms: number;
  rows: number;
  offsets: Int32Array;
  termAt: Int32Array;
  values: Float64Array;
  /** The total weight of each row's units. */
  rowWeights: Float64Array;
  rowOfUnit: Int32Array;
  weights: Float64Array | null;
}

/** The sums over rows that a multinomial logit needs. Coefficients and totals are (columns − 1) × terms. */
export interface LogitSums {
  /** Rows × columns, as `evaluate` left them. */
  readonly logProbabilities: Float64Array;
  /** Returns the log of the likelihood's normalising constant, and writes its gradient: the expected totals. */
  evaluate(coefficients: Float64Array, expectedTotals: Float64Array): number;
  /** Each term's total over each column's members: all that the likelihood needs of an allocation. */
  totals(clusterOf: Uint8Array, into: Float64Array): void;
}

class PlainLogitSums implements LogitSums {
  readonly logProbabilities: Float64Array;
  private readonly amounts: Float64Array;

  constructor(
    private readonly design: Design,
    private readonly columns: number,
  ) {
    this.logProbabilities = new Float64Array(design.rows * columns);
    this.amounts = new Float64Array(design.rows * columns);
  }

  evaluate(coefficients: Float64Array, expectedTotals: Float64Array): number {
    const { columns, logProbabilities: logs } = this;
    const { rows, terms, offsets, termAt, values, rowWeights } = this.design;
    let sum = 0;
    logs.fill(0);
    for (let row = 0, first = 0; row < rows; row++, first += columns) {
      for (let k = 1; k < columns; k++)
        for (let at = offsets[row]; at < offsets[row + 1]; at++)
          logs[first + k] += values[at] * coefficients[(k - 1) * terms + termAt[at]];
      const logTotal = logSumExp(logs, first, columns);
      for (let k = 0; k < columns; k++)
        this.amounts[first + k] = rowWeights[row] * Math.exp((logs[first + k] -= logTotal));
      sum += rowWeights[row] * logTotal;
    }
    projectAmounts(this.design, columns, this.amounts, expectedTotals);
    return sum;
  }

  totals(clusterOf: Uint8Array, into: Float64Array): void {
    const { rowOfUnit, weights } = this.design;
    this.amounts.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++)
      this.amounts[rowOfUnit[unit] * this.columns + clusterOf[unit]] += weights ? weights[unit] : 1;
    projectAmounts(this.design, this.columns, this.amounts, into);
  }
}

/** Each term's totals, from the amount that each row has in each column. */
export function projectAmounts(
  { rows, terms, offsets, termAt, values }: Design,
  columns: number,
  amounts: Float64Array,
  into: Float64Array,
): void {
  into.fill(0);
  for (let row = 0; row < rows; row++)
    for (let k = 1; k < columns; k++)
      for (let at = offsets[row]; at < offsets[row + 1]; at++)
        into[(k - 1) * terms + termAt[at]] += values[at] * amounts[row * columns + k];
}

const layoutOf = ({ rows, terms, values, rowOfUnit }: Design, columns: number) =>
  ({
    offsets: [Int32Array, rows + 1],
    termAt: [Int32Array, values.length],
    values: [Float64Array, values.length],
    rowWeights: [Float64Array, roundUp(rows, 2)],
    byTerm: [Float64Array, terms * roundUp(columns, 4)],
    logs: [Float64Array, roundUp(rows, 2) * columns],
    amounts: [Float64Array, roundUp(rows, 2) * columns],
    rowAt: [Int32Array, rowOfUnit.length],
    weights: [Float64Array, rowOfUnit.length],
    clusterOf: [Uint8Array, rowOfUnit.length],
  }) as const;

class KernelLogitSums implements LogitSums {
  readonly logProbabilities: Float64Array;
  private readonly space: Workspace<ReturnType<typeof layoutOf>>;
  private readonly width: number;

  constructor(
    private readonly design: Design,
    private readonly columns: number,
  ) {
    const space = allocate(layoutOf(design, columns));
    this.space = space;
    const width = roundUp(columns, 4);
    this.width = width;
    const amounts = space.amounts.byteOffset;
    space.offsets.set(design.offsets);
    space.termAt.set(design.termAt.map((term) => term * width * 8));
    space.values.set(design.values);
    space.rowWeights.set(design.rowWeights);
    space.rowAt.set(design.rowOfUnit.map((row) => amounts + row * columns * 8));
    if (design.weights) space.weights.set(design.weights);
    else space.weights.fill(1);
    this.logProbabilities = space.logs.subarray(0, design.rows * columns);
  }

  evaluate(coefficients: Float64Array, expectedTotals: Float64Array): number {
    const { kernels, byTerm, logs, rowWeights, amounts } = this.space;
    const { columns, width } = this;
    const { rows, terms } = this.design;
    byTerm.fill(0);
    for (let k = 1; k < columns; k++)
      for (let term = 0; term < terms; term++)
        byTerm[term * width + k] = coefficients[(k - 1) * terms + term];
    this.overRows(kernels.predictRows, byTerm, logs);
    logs.fill(0, rows * columns);
    const sum = kernels.normaliseRows(
      logs.byteOffset,
      rowWeights.byteOffset,
      rowWeights.length,
      columns,
      amounts.byteOffset,
    );
    this.project(expectedTotals);
    return sum;
  }

  totals(allocation: Uint8Array, into: Float64Array): void {
    const { kernels, rowAt, clusterOf, weights, amounts } = this.space;
    clusterOf.set(allocation);
    amounts.fill(0);
    kernels.countByRow(rowAt.byteOffset, clusterOf.byteOffset, weights.byteOffset, clusterOf.length);
    this.project(into);
  }

  private project(into: Float64Array): void {
    const { kernels, byTerm, amounts } = this.space;
    const { terms } = this.design;
    this.overRows(kernels.projectRows, amounts, byTerm.fill(0));
    for (let k = 1; k < this.columns; k++)
      for (let term = 0; term < terms; term++) into[(k - 1) * terms + term] = byTerm[term * this.width + k];
  }

  private overRows(
    kernel: typeof this.space.kernels.predictRows,
    from: Float64Array,
    into: Float64Array,
  ): void {
    const { offsets, termAt, values } = this.space;
    kernel(
      offsets.byteOffset,
      termAt.byteOffset,
      values.byteOffset,
      this.design.rows,
      this.columns,
      from.byteOffset,
      into.byteOffset,
    );
  }
}

export function logitSums(design: Design, columns: number): LogitSums {
  return simdOr(
    () => new KernelLogitSums(design, columns),
    () => new PlainLogitSums(design, columns),
  );
}
