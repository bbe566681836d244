import { cumsum, mean } from 'd3-array';
import { logNormalDensity } from '../../../math/normal-tail';
import type { Random } from '../../../math/random';
import { logAddExp, logGamma } from '../../../math/special';
import type { Setup } from '../../../models/definition';
import { clusterAxis, COMMON, namedAxis, type Axis, type Field } from '../../../models/field';
import type { OutcomeSpec } from '../outcomes';
import { ownersOf, type Walkable } from './walk';

// The parameters that shape an outcome's distribution around its curve.

/** Medians and standard deviations of logs. */
export const DISPERSION_PRIOR = { median: 0.3, sd: 1.5 };
export const GAP_PRIOR = { median: 1.5, sd: 1 };

export const keysOf = ({ at }: OutcomeSpec): { at?: string[] } => (at.length > 0 ? { at } : {});

export const ownerAxis = ({ labelSets: [labels] }: Setup, sharing?: 'shared' | 'cluster'): Axis =>
  sharing === 'cluster' ? clusterAxis(labels) : COMMON;

/** Positive numbers that are independent a priori. */
abstract class Positives implements Walkable {
  readonly directions: number;

  constructor(
    readonly field: Field,
    private readonly typical: number,
  ) {
    this.directions = field.size / ownersOf(this);
  }

  protected abstract draw(random: Random): number;
  protected abstract logDensity(value: number): number;

  of(state: Float64Array, cluster: number): number {
    return state[this.field.at(cluster)];
  }

  reset(state: Float64Array): void {
    this.field.of(state).fill(this.typical);
  }

  shift(state: Float64Array, owner: number, direction: number, step: number): number {
    state[this.field.at(owner, direction)] *= Math.exp(step);
    return step;
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let i = 0; i < this.field.size; i++) state[this.field.offset + i] = this.draw(random);
  }

  logPrior(state: Float64Array): number {
    let total = 0;
    for (let i = 0; i < this.field.size; i++) total += this.logDensity(state[this.field.offset + i]);
    return total;
  }
}

export class ErrorVariances extends Positives {
  private readonly shape: number;
  private readonly scale: number;
  private readonly logNormaliser: number;

  constructor(setup: Setup, spec: OutcomeSpec) {
    const { analysis, layout } = setup;
    const axes = [ownerAxis(setup, analysis.errorVariance)];
    super(layout.add({ name: 'variance', keys: keysOf(spec), axes, domain: 'positive' }), spec.sd ** 2);
    this.shape = analysis.prior.varianceShape!;
    this.scale = spec.varianceScale;
    this.logNormaliser = this.shape * Math.log(this.scale) - logGamma(this.shape);
  }

  /** From the prior or, given so many residuals with their sum of squares, from the posterior. */
  draw(random: Random, residuals = 0, squares = 0): number {
    return (this.scale + squares / 2) / random.gamma(this.shape + residuals / 2);
  }

  protected logDensity(value: number): number {
    return this.logNormaliser - (this.shape + 1) * Math.log(value) - this.scale / value;
  }
}

class LogNormals extends Positives {
  constructor(
    field: Field,
    private readonly prior: { median: number; sd: number },
  ) {
    super(field, prior.median);
  }

  protected draw(random: Random): number {
    return this.prior.median * Math.exp(this.prior.sd * random.normal());
  }

  protected logDensity(value: number): number {
    const { median, sd } = this.prior;
    return logNormalDensity(Math.log(value / median) / sd) - Math.log(sd * value);
  }
}

/** A count with mean m has the variance m + dispersion × m². */
export class Dispersions extends LogNormals {
  constructor(setup: Setup, spec: OutcomeSpec) {
    const axes = [ownerAxis(setup, setup.analysis.errorVariance)];
    super(
      setup.layout.add({ name: 'dispersion', keys: keysOf(spec), axes, domain: 'positive' }),
      DISPERSION_PRIOR,
    );
  }
}

/** The thresholds between the values of an ordinal scale, which have a mean of 0. The state holds their gaps. */
export class Thresholds extends LogNormals {
  constructor({ layout }: Setup, spec: OutcomeSpec) {
    const axes = [COMMON, { size: spec.values.length - 2 }];
    super(layout.add({ name: 'gap', axes, domain: 'positive', nameOf: () => null }), GAP_PRIOR);
    layout.add({
      name: 'threshold',
      keys: keysOf(spec),
      axes: [namedAxis(spec.valueNames.slice(1))],
      valuesOf: (state) => this.all(state),
    });
  }

  all(state: Float64Array): Float64Array {
    const places = cumsum([0, ...this.field.of(state)]);
    const middle = mean(places)!;
    return places.map((place) => place - middle);
  }
}

/** Each cluster's share of counts that are zero whatever the curve says, uniform a priori. */
export class ExtraZeros implements Walkable {
  readonly field: Field;
  readonly directions = 1;

  constructor(setup: Setup, spec: OutcomeSpec) {
    this.field = setup.layout.add({
      name: 'extraZeros',
      axes: [ownerAxis(setup, 'cluster'), { size: 2 }],
      domain: 'logSimplex',
      nameOf: (k, side) => (side === 0 ? { name: 'extraZeros', cluster: k + 1, ...keysOf(spec) } : null),
    });
  }

  logOdds(state: Float64Array, cluster: number): number {
    return state[this.field.at(cluster, 0)] - state[this.field.at(cluster, 1)];
  }

  reset(state: Float64Array): void {
    for (let k = 0; k < ownersOf(this); k++) this.setLogOdds(state, k, -1);
  }

  shift(state: Float64Array, cluster: number, _: number, step: number): number {
    const logSlope = (): number => state[this.field.at(cluster, 0)] + state[this.field.at(cluster, 1)];
    const before = logSlope();
    this.setLogOdds(state, cluster, this.logOdds(state, cluster) + step);
    return logSlope() - before;
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < ownersOf(this); k++) this.setLogOdds(state, k, Math.log(1 / random.uniform() - 1));
  }

  logPrior(): number {
    return 0;
  }

  private setLogOdds(state: Float64Array, cluster: number, logOdds: number): void {
    state[this.field.at(cluster, 0)] = -logAddExp(0, -logOdds);
    state[this.field.at(cluster, 1)] = -logAddExp(0, logOdds);
  }
}
