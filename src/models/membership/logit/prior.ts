import type { Random } from '../../../math/random';
import { LOG_TWO_PI, logSumExp } from '../../../math/special';

export interface LogitPriorSettings {
  variance: number;
  /** By term. The intercept has centre 0 and scale 1. */
  centres: number[];
  scales: number[];
  /** The columns that may be the baseline of the papers' prior. None: the symmetric prior. */
  baselines: number[];
}

/**
 * The prior of the contrasts against column 0, which are (columns − 1) × terms. It is normal in standardised
 * coefficients. Symmetric: every column's are independent N(0, v/2). Baseline: the others' differences from one
 * column are independent N(0, v), and each candidate is equally likely to be that column, so labels do not matter.
 */
export class LogitPrior {
  private readonly terms: number;
  /** Columns × terms. */
  private readonly standard: Float64Array;
  private readonly origin: Float64Array;
  private readonly logDensities: Float64Array;
  private readonly logNormaliser: number;

  constructor(
    readonly settings: LogitPriorSettings,
    private readonly columns: number,
  ) {
    const { variance, scales, baselines } = settings;
    const terms = scales.length;
    this.terms = terms;
    this.standard = new Float64Array(columns * terms);
    this.origin = new Float64Array(terms);
    this.logDensities = new Float64Array(baselines.length);
    const logDeterminant = baselines.length
      ? (columns - 1) * Math.log(variance)
      : (columns - 1) * Math.log(variance / 2) + Math.log(columns);
    const logJacobian = (columns - 1) * scales.reduce((sum, scale) => sum + Math.log(scale), 0);
    this.logNormaliser = (terms * ((columns - 1) * LOG_TWO_PI + logDeterminant)) / 2 - logJacobian;
  }

  /** The symmetric prior with `factor` times the variance. Its log density is concave, unlike the baseline prior's. */
  symmetric(factor = 1): LogitPrior {
    const variance = factor * this.settings.variance;
    return new LogitPrior({ ...this.settings, variance, baselines: [] }, this.columns);
  }

  /** Adds the log density's gradient to `gradient`, if given. */
  logDensity(state: Float64Array, gradient?: Float64Array): number {
    const { terms, columns, standard, origin } = this;
    const { variance, centres, scales, baselines } = this.settings;
    for (let at = 0; at < state.length; at += terms) {
      standard[terms + at] = state[at];
      for (let j = 1; j < terms; j++) {
        standard[terms + at] += centres[j] * state[at + j];
        standard[terms + at + j] = scales[j] * state[at + j];
      }
    }
    if (baselines.length === 0) {
      origin.fill(0);
      for (let k = 1; k < columns; k++)
        for (let j = 0; j < terms; j++) origin[j] += standard[k * terms + j] / columns;
      if (gradient) this.addGradientTowards(origin, 2 / variance, -1, gradient);
      return -this.squaresAbout(origin) / variance - this.logNormaliser;
    }
    const columnAt = (k: number): Float64Array => standard.subarray(k * terms, (k + 1) * terms);
    baselines.forEach((k, b) => (this.logDensities[b] = -this.squaresAbout(columnAt(k)) / (2 * variance)));
    const logTotal = logSumExp(this.logDensities);
    if (gradient)
      baselines.forEach((k, b) =>
        this.addGradientTowards(
          columnAt(k),
          Math.exp(this.logDensities[b] - logTotal) / variance,
          k,
          gradient,
        ),
      );
    return logTotal - Math.log(baselines.length) - this.logNormaliser;
  }

  draw(state: Float64Array, random: Random): void {
    const { terms, standard } = this;
    const { variance, centres, scales, baselines } = this.settings;
    const baseline = baselines.length ? baselines[random.integer(baselines.length)] : -1;
    const sd = Math.sqrt(baseline < 0 ? variance / 2 : variance);
    const own = standard.map((_, at) => (Math.floor(at / terms) === baseline ? 0 : sd * random.normal()));
    for (let at = 0; at < state.length; at += terms)
      for (let j = 0; j < terms; j++) {
        state[at + j] = (own[terms + at + j] - own[j]) / scales[j];
        state[at] -= centres[j] * state[at + j];
      }
  }

  /** Adds the precision matrix of the symmetric prior. */
  addPrecision(matrix: Float64Array): void {
    const { terms, columns } = this;
    const { variance, centres, scales } = this.settings;
    const size = (columns - 1) * terms;
    const inIntercept = (j: number): number => (j === 0 ? 1 : centres[j]);
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++) {
        const i = a % terms;
        const j = b % terms;
        const ofColumns = (a - i === b - j ? 1 : 0) - 1 / columns;
        const ofTerms = inIntercept(i) * inIntercept(j) + (i === j && i > 0 ? scales[i] ** 2 : 0);
        matrix[a * size + b] += (2 / variance) * ofColumns * ofTerms;
      }
  }

  private squaresAbout(origin: Float64Array): number {
    const { terms, standard } = this;
    let sum = 0;
    for (let at = 0; at < standard.length; at += terms)
      for (let j = 0; j < terms; j++) sum += (standard[at + j] - origin[j]) ** 2;
    return sum;
  }

  /** Every column is pulled towards `origin`; where that is the column `anchor`, they all pull back on it. */
  private addGradientTowards(
    origin: Float64Array,
    strength: number,
    anchor: number,
    gradient: Float64Array,
  ): void {
    for (let k = 0; k < this.columns; k++)
      for (let j = 0; j < this.terms; j++) {
        const force = strength * (origin[j] - this.standard[k * this.terms + j]);
        if (k > 0) this.addStandard(gradient, k, j, force);
        if (anchor > 0) this.addStandard(gradient, anchor, j, -force);
      }
  }

  /** The chain rule, from a standardised coefficient to the state. */
  private addStandard(gradient: Float64Array, column: number, term: number, amount: number): void {
    const { centres, scales } = this.settings;
    const at = (column - 1) * this.terms;
    gradient[at + term] += scales[term] * amount;
    if (term === 0) for (let j = 1; j < this.terms; j++) gradient[at + j] += centres[j] * amount;
  }
}
