import { InputError } from '../../../analysis/errors';
import type { Analysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import { dot } from '../../../math/linear-algebra';
import { addRow, leastSquares, triangle } from '../../../math/moments';
import { conditionedValues, termsOf, type Term } from '../terms';

/** A panel as the rows of a regression: one for each outcome whose lags and regressors are all there. */
export class Rows {
  readonly terms: Term[];
  /** The terms and the outcome. */
  readonly width: number;
  /** Taken off the outcome. */
  readonly level: number;
  /** Each row's place among the panel's values. */
  readonly positions: Int32Array;
  /** Unit i has the rows from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  /** The rows of each unit. */
  readonly counts: Int32Array;
  /** For each term, the column that it reads; null for the intercept and for lags of the outcome. */
  private readonly columns: (Float64Array | null)[];

  constructor(
    readonly panel: SeriesPanel,
    analysis: Analysis,
  ) {
    this.terms = termsOf(analysis);
    this.width = this.terms.length + 1;
    this.level = this.terms.find(({ kind }) => kind === 'intercept')?.shift ?? 0;
    this.columns = this.terms.map((term) => {
      if (term.kind !== 'column') return null;
      const found = panel.regressors.find(({ name }) => name === term.column);
      if (found) return found.values;
      throw new InputError(
        `The term "${term.name}" needs a column "${term.column}", which the data does not have.`,
      );
    });

    const conditioned = conditionedValues(analysis);
    const positions = new Int32Array(panel.values.length);
    this.offsets = new Int32Array(panel.units + 1);
    for (let unit = 0, count = 0; unit < panel.units; unit++) {
      for (let at = panel.offsets[unit], run = 0; at < panel.offsets[unit + 1]; at++) {
        run = Number.isNaN(panel.values[at]) ? 0 : run + 1;
        if (run > conditioned && !this.missingColumn(unit, at)) positions[count++] = at;
      }
      this.offsets[unit + 1] = count;
    }
    this.positions = positions.subarray(0, this.offsets[panel.units]);
    this.counts = new Int32Array(panel.units).map((_, unit) => this.offsets[unit + 1] - this.offsets[unit]);
  }

  /** The place on the calendar of a unit's value. */
  periodAt(unit: number, position: number): number {
    return this.panel.starts[unit] + position - this.panel.offsets[unit];
  }

  /** The first term whose column has no value for this position, which may lie past the unit's end. */
  missingColumn(unit: number, position: number): Term | undefined {
    const { offsets } = this.panel;
    for (let j = 0; j < this.terms.length; j++) {
      const column = this.columns[j];
      const at = position - this.terms[j].lag;
      if (column && (at < offsets[unit] || at >= offsets[unit + 1] || Number.isNaN(column[at])))
        return this.terms[j];
    }
    return undefined;
  }

  /** Writes the centred terms at a position. Lags come from `outcomes`, where that position has the index `now`. */
  readTerms(position: number, into: Float64Array, outcomes = this.panel.values, now = position): void {
    for (let j = 0; j < this.terms.length; j++) {
      const { kind, lag, shift } = this.terms[j];
      const column = this.columns[j];
      into[j] = kind === 'intercept' ? 1 : (column ? column[position - lag] : outcomes[now - lag]) - shift;
    }
  }

  /** Writes a row: its centred terms, then the outcome less the fit of `coefficients`. */
  read(row: number, coefficients: Float64Array, into: Float64Array): void {
    const position = this.positions[row];
    const last = this.width - 1;
    this.readTerms(position, into);
    into[last] = this.panel.values[position] - this.level - dot(into, 0, coefficients, 0, last);
  }
}

/**
 * The rows with each unit's cross-products, so that a sweep need not touch the observations. Their outcome is the
 * residual of a pilot fit, which keeps sums of squares accurate for series that lie far from zero or have a unit root.
 */
export class Design extends Rows {
  /** Least squares over all units. */
  readonly pilot: Float64Array;
  /** The size of one set of moments. */
  readonly stride: number;
  /** Units × stride. */
  readonly moments: Float64Array;
  readonly totals: Float64Array;

  constructor(panel: SeriesPanel, analysis: Analysis) {
    super(panel, analysis);
    const { width, offsets } = this;
    const stride = triangle(width);
    this.stride = stride;
    const values = new Float64Array(width);
    const none = new Float64Array(width);
    this.totals = new Float64Array(stride);
    for (let row = 0; row < this.positions.length; row++) {
      this.read(row, none, values);
      addRow(values, 0, width, 1, this.totals, 0);
    }
    this.pilot = leastSquares(this.totals, width - 1).coefficients;

    this.moments = new Float64Array(panel.units * stride);
    this.totals.fill(0);
    for (let unit = 0; unit < panel.units; unit++) {
      for (let row = offsets[unit]; row < offsets[unit + 1]; row++) {
        this.read(row, this.pilot, values);
        addRow(values, 0, width, 1, this.moments, unit * stride);
      }
      for (let m = 0; m < stride; m++) this.totals[m] += this.moments[unit * stride + m];
    }
  }

  /** The mean square of entry `j` of the rows; of the last, the pilot's residual variance. */
  meanSquare(j: number): number {
    return this.totals[triangle(j) + j] / Math.max(1, this.positions.length);
  }

  momentsOf(unit: number): Float64Array {
    return this.moments.subarray(unit * this.stride, (unit + 1) * this.stride);
  }
}
