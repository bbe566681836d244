import { cholesky, dot, solveLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { LOG_TWO_PI } from '../../../math/special';
import type { Setup } from '../../../models/definition';
import { clusterAxis, namedAxis } from '../../../models/field';
import type { Block } from '../../../models/model';
import { POWERS } from '../options';
import type { OutcomeSpec } from '../outcomes';
import { conversionOf, type Basis } from './basis';

/** The default prior's standard deviation of a term, in those of the outcome. */
export const priorWidth = (order: number): number => 2 / (1 + order);

/** A normal distribution by its precision, and that times its mean. */
interface Prior {
  precision: Float64Array;
  pull: Float64Array;
}

/** One outcome's coefficients as one vector: each cluster's in turn, and then the pooled ones. */
export class Coefficients implements Block {
  readonly offset: number;
  readonly size: number;
  readonly clusters: number;
  /** What the linear predictor is where all coefficients are 0. */
  readonly origin: number;
  private readonly conversion: number[][];
  /** On the user's terms. Absent: the default prior. */
  private readonly givenSd?: number;
  private known?: Prior;

  constructor(
    { layout, analysis, labelSets: [labels] }: Setup,
    private readonly spec: OutcomeSpec,
    readonly basis: Basis,
  ) {
    const { terms, own } = basis;
    const names = terms.map(({ name }) => name);
    const keys = spec.at.length > 0 ? { at: spec.at } : {};
    this.clusters = labels.clusters;
    this.origin = names.includes(POWERS[0]) ? spec.center : 0;
    this.conversion = conversionOf(terms);
    this.givenSd = analysis.prior.coefficientSd;
    this.offset = layout.size;
    layout.add({
      name: 'coefficient',
      keys,
      axes: [clusterAxis(labels), namedAxis(names.slice(0, own))],
      domain: 'real',
      valuesOf: (state) => this.asUserKnows(state),
    });
    layout.add({
      name: 'pooled',
      keys,
      axes: [namedAxis(names.slice(own))],
      domain: 'real',
      valuesOf: (state) => this.asUserKnows(state).subarray(this.clusters * own),
    });
    this.size = layout.size - this.offset;
  }

  /** The place in the vector of a cluster's coefficient of a term. */
  placeOf(cluster: number, term: number): number {
    const { own } = this.basis;
    return term < own ? cluster * own + term : (this.clusters - 1) * own + term;
  }

  /** Writes a cluster's coefficient of every term. */
  read(state: Float64Array, cluster: number, into: Float64Array): void {
    for (let j = 0; j < this.basis.width; j++) into[j] = state[this.offset + this.placeOf(cluster, j)];
  }

  /** A cluster's linear predictor for a row of the design. */
  predictor(state: Float64Array, cluster: number, row: Float64Array): number {
    let total = this.origin;
    for (let j = 0; j < this.basis.width; j++)
      total += row[j] * state[this.offset + this.placeOf(cluster, j)];
    return total;
  }

  get prior(): Prior {
    this.known ??= this.givenSd === undefined ? this.defaultPrior() : this.givenPrior(this.givenSd);
    return this.known;
  }

  /** The derivative of the log prior in one coefficient. */
  priorSlope(state: Float64Array, place: number): number {
    const { precision, pull } = this.prior;
    return pull[place] - dot(precision, place * this.size, state, this.offset, this.size);
  }

  /** Draws the vector from a normal distribution. Both arrays are used up. */
  draw(state: Float64Array, { precision, pull }: Prior, random: Random): void {
    const { size } = this;
    if (!cholesky(precision, size, precision))
      throw new RangeError(
        'The coefficients of the curves cannot be told apart. Remove a term, or prior.coefficientSd.',
      );
    solveLower(precision, size, pull);
    for (let i = 0; i < size; i++) pull[i] += random.normal();
    solveUpper(precision, size, pull);
    state.set(pull, this.offset);
  }

  drawPrior(state: Float64Array, random: Random): void {
    const { precision, pull } = this.prior;
    this.draw(state, { precision: precision.slice(), pull: pull.slice() }, random);
  }

  logPrior(state: Float64Array): number {
    const { size, givenSd, conversion } = this;
    let total = -size * LOG_TWO_PI;
    if (givenSd === undefined) {
      const { precision } = this.prior;
      for (let i = 0; i < size; i++) {
        const own = precision[i * size + i];
        total += Math.log(own) - own * state[this.offset + i] ** 2;
      }
      return total / 2;
    }
    // In the order of the powers the conversion is triangular, so its determinant is the product of its diagonal.
    for (const [i, value] of this.asUserKnows(state).entries()) {
      const term = this.termAt(i);
      total += 2 * Math.log(conversion[term][term] / givenSd) - (value / givenSd) ** 2;
    }
    return total / 2;
  }

  private termAt(place: number): number {
    const { own } = this.basis;
    return place < this.clusters * own ? place % own : place - (this.clusters - 1) * own;
  }

  /** Visits what each of the state's coefficients adds to one of the user's, and returns what that is without them. */
  private convert(place: number, add: (from: number, weight: number) => void): number {
    const { terms, own } = this.basis;
    const term = this.termAt(place);
    const cluster = term < own ? Math.floor(place / own) : 0;
    for (let j = 0; j < terms.length; j++) add(this.placeOf(cluster, j), this.conversion[term][j]);
    return terms[term].name === POWERS[0] ? this.origin : 0;
  }

  private asUserKnows(state: Float64Array): Float64Array {
    return new Float64Array(this.size).map((_, place) => {
      let total = 0;
      const constant = this.convert(place, (from, weight) => (total += weight * state[this.offset + from]));
      return constant + total;
    });
  }

  private defaultPrior(): Prior {
    const { size, spec, origin } = this;
    // Without an intercept, the other terms must reach the outcome's level.
    const sd = Math.hypot(spec.sd, spec.center - origin);
    const precision = new Float64Array(size * size);
    for (let i = 0; i < size; i++)
      precision[i * size + i] = (sd * priorWidth(this.basis.terms[this.termAt(i)].order)) ** -2;
    return { precision, pull: new Float64Array(size) };
  }

  private givenPrior(sd: number): Prior {
    const { size } = this;
    const precision = new Float64Array(size * size);
    const pull = new Float64Array(size);
    for (let place = 0; place < size; place++) {
      const parts: [number, number][] = [];
      const constant = this.convert(place, (from, weight) => parts.push([from, weight / sd]));
      for (const [i, first] of parts) {
        pull[i] -= (first * constant) / sd;
        for (const [j, second] of parts) precision[i * size + j] += first * second;
      }
    }
    return { precision, pull };
  }
}
