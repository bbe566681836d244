import { range, sum } from 'd3-array';
import { logNormalDensity, logNormalTail } from '../../../math/normal-tail';
import { drawLargePoisson } from '../../../math/poisson';
import type { Random } from '../../../math/random';
import { LOG_TWO_PI, logAddExp, logGamma } from '../../../math/special';
import type { Setup } from '../../../models/definition';
import { FAR_THRESHOLD, type DensityBatch } from '../../../simd/densities';
import { isCount, isScale, type OutcomeSpec } from '../outcomes';
import { Dispersions, ErrorVariances, ExtraZeros, Thresholds } from './shapes';
import type { Walkable } from './walk';

/** Counts below it have their constants in a table. */
const TABULATED = 256;
const SMOOTHNESS_OF_A_LOGIT = 1.5;
/** Expected counts beyond it are left to the kernels, which cap them. */
const LARGEST_SUM = 1e40;

/** How an outcome scatters around its linear predictor. All but `encode` are about the cluster last selected. */
export interface Distribution {
  /** Its parameters, each with the name of the move that updates it. */
  readonly shapes: [name: string, block: Walkable][];
  /** How much wider than for counts a grid may be, since the log density bends more gently. */
  readonly smoothness?: number;
  /** Of a normal outcome's errors. */
  readonly sd?: number;
  select(state: Float64Array, cluster: number): void;
  /** A value as `score` and `constant` take it. */
  encode(value: number): number;
  score(batch: DensityBatch, count: number): void;
  /** The sum of the `score`s of some rows, as a fast function of a shift of all their predictors. Null where there is none. */
  shifted?(values: Float64Array, predictors: Float64Array, count: number): ((shift: number) => number) | null;
  /** The rest of a value's log density. */
  constant(encoded: number): number;
  /** Whether the value's log density is quadratic in the predictor. */
  isQuadratic?(encoded: number): boolean;
  /** The expected value. That of a binary outcome is the chance of its larger value. */
  mean(predictor: number): number;
  draw(predictor: number, random: Random): number;
}

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/** Normal, perhaps in logs, or cut off by a floor and a ceiling (Tobin 1958). */
export class Normal implements Distribution {
  readonly variances: ErrorVariances;
  readonly shapes: Distribution['shapes'];
  private readonly inLogs: boolean;
  sd = 1;
  private logPeak = 0;

  constructor(
    setup: Setup,
    private readonly spec: OutcomeSpec,
  ) {
    this.variances = new ErrorVariances(setup, spec);
    this.shapes = [['Error variance', this.variances]];
    this.inLogs = spec.distribution === 'log-normal';
  }

  select(state: Float64Array, cluster: number): void {
    this.sd = Math.sqrt(this.variances.of(state, cluster));
    this.logPeak = -LOG_TWO_PI / 2 - Math.log(this.sd);
  }

  encode(value: number): number {
    return this.inLogs ? Math.log(value) : Math.max(this.spec.floor, Math.min(this.spec.ceiling, value));
  }

  isQuadratic(value: number): boolean {
    return value > this.spec.floor && value < this.spec.ceiling;
  }

  score(batch: DensityBatch, count: number): void {
    batch.censored(count, this.sd, this.spec.floor, this.spec.ceiling);
  }

  constant(value: number): number {
    if (this.inLogs) return this.logPeak - value;
    return this.isQuadratic(value) ? this.logPeak : 0;
  }

  mean(predictor: number): number {
    const { sd, spec } = this;
    if (this.inLogs) return Math.exp(predictor + sd ** 2 / 2);
    /** How far a value is expected to pass a bound that lies so far off. */
    const overshoot = (gap: number): number =>
      gap === Infinity
        ? 0
        : sd * Math.exp(logNormalDensity(gap / sd)) - gap * Math.exp(logNormalTail(gap / sd));
    return predictor - overshoot(spec.ceiling - predictor) + overshoot(predictor - spec.floor);
  }

  draw(predictor: number, random: Random): number {
    const value = predictor + this.sd * random.normal();
    return this.inLogs ? Math.exp(value) : this.encode(value);
  }
}

/** Beyond it, the difference of two log gammas would lose its digits, and Stirling's formula is exact enough. */
const LARGE_SIZE = 1e6;

/** The log of size (size + 1) … (size + count − 1), over size to the power of count. */
function logRisingOverPower(size: number, count: number): number {
  if (size > LARGE_SIZE) return (size + count - 0.5) * Math.log1p(count / size) - count;
  return logGamma(count + size) - logGamma(size) - count * Math.log(size);
}

/** Poisson or negative binomial, perhaps with extra zeros (Lambert 1992). */
class Counts implements Distribution {
  readonly shapes: Distribution['shapes'] = [];
  private readonly dispersions?: Dispersions;
  private readonly extraZeros?: ExtraZeros;
  private dispersion = 0;
  private zeroOdds = 0;
  private logOrdinary = 0;
  /** For the dispersion, as far as they have been asked for. */
  private readonly constants = new Float64Array(TABULATED);
  private known = 1;

  constructor(setup: Setup, spec: OutcomeSpec) {
    if (spec.distribution === 'negative-binomial') {
      this.dispersions = new Dispersions(setup, spec);
      this.shapes.push(['Dispersion', this.dispersions]);
    }
    if (spec.hasExtraZeros) {
      this.extraZeros = new ExtraZeros(setup, spec);
      this.shapes.push(['Extra zeros', this.extraZeros]);
    }
  }

  select(state: Float64Array, cluster: number): void {
    const dispersion = this.dispersions?.of(state, cluster) ?? 0;
    if (dispersion !== this.dispersion) this.known = 1;
    this.dispersion = dispersion;
    if (!this.extraZeros) return;
    this.zeroOdds = Math.exp(this.extraZeros.logOdds(state, cluster));
    this.logOrdinary = -Math.log1p(this.zeroOdds);
  }

  encode(value: number): number {
    return value;
  }

  score(batch: DensityBatch, count: number): void {
    batch.counts(count, this.dispersion, this.zeroOdds);
  }

  shifted(values: Float64Array, predictors: Float64Array, count: number): ((shift: number) => number) | null {
    if (this.dispersions || this.extraZeros) return null;
    let events = 0;
    let fit = 0;
    let expected = 0;
    for (let i = 0; i < count; i++) {
      events += values[i];
      fit += values[i] * predictors[i];
      expected += Math.exp(predictors[i]);
    }
    return expected < LARGEST_SUM ? (shift) => fit + events * shift - expected * Math.exp(shift) : null;
  }

  constant(count: number): number {
    const { constants, dispersion, logOrdinary } = this;
    if (count >= TABULATED) {
      const rising = dispersion > 0 ? logRisingOverPower(1 / dispersion, count) : 0;
      return logOrdinary + rising - logGamma(count + 1);
    }
    for (; this.known <= count; this.known++)
      constants[this.known] =
        constants[this.known - 1] + Math.log((1 + dispersion * (this.known - 1)) / this.known);
    return logOrdinary + constants[count | 0];
  }

  mean(predictor: number): number {
    return Math.exp(predictor + this.logOrdinary);
  }

  draw(predictor: number, random: Random): number {
    const { dispersion, zeroOdds } = this;
    if (zeroOdds > 0 && random.uniform() * (1 + zeroOdds) < zeroOdds) return 0;
    const frailty = dispersion > 0 ? dispersion * random.gamma(1 / dispersion) : 1;
    return drawLargePoisson(frailty * Math.exp(predictor), random);
  }
}

class Binary implements Distribution {
  readonly shapes = [];
  readonly smoothness = SMOOTHNESS_OF_A_LOGIT;
  private readonly odds = new Float64Array(TABULATED);

  constructor(private readonly values: number[]) {}

  select(): void {}

  encode(value: number): number {
    return this.values.indexOf(value);
  }

  score(batch: DensityBatch, count: number): void {
    batch.binary(count);
  }

  /** One logarithm serves all the rows, while their product stays finite. */
  shifted(values: Float64Array, predictors: Float64Array, count: number): ((shift: number) => number) | null {
    if (count > this.odds.length) return null;
    const { odds } = this;
    let events = 0;
    let fit = 0;
    for (let i = 0; i < count; i++) {
      events += values[i];
      fit += values[i] * predictors[i];
      odds[i] = Math.exp(predictors[i]);
    }
    return (shift) => {
      const factor = Math.exp(shift);
      let product = 1;
      for (let i = 0; i < count; i++) product *= 1 + odds[i] * factor;
      if (product < Infinity) return fit + events * shift - Math.log(product);
      return (
        fit +
        events * shift -
        sum(predictors.subarray(0, count), (predictor) => logAddExp(0, predictor + shift))
      );
    };
  }

  constant(): number {
    return 0;
  }

  mean(predictor: number): number {
    return logistic(predictor);
  }

  draw(predictor: number, random: Random): number {
    return this.values[Number(random.uniform() < logistic(predictor))];
  }
}

/** Proportional odds (McCullagh 1980). */
class Ordinal implements Distribution {
  readonly shapes: Distribution['shapes'];
  readonly smoothness = SMOOTHNESS_OF_A_LOGIT;
  private readonly thresholds: Thresholds;
  private readonly values: number[];
  /** With the scale's open ends. */
  private readonly bounds: Float64Array;
  private readonly constants: Float64Array;

  constructor(setup: Setup, spec: OutcomeSpec) {
    this.thresholds = new Thresholds(setup, spec);
    this.shapes = [['Thresholds', this.thresholds]];
    this.values = spec.values;
    this.bounds = new Float64Array(spec.values.length + 1).fill(FAR_THRESHOLD).fill(-FAR_THRESHOLD, 0, 1);
    this.constants = new Float64Array(spec.values.length);
  }

  select(state: Float64Array): void {
    const { bounds, constants } = this;
    bounds.set(this.thresholds.all(state), 1);
    for (let c = 0; c < constants.length; c++)
      constants[c] = Math.log(-Math.expm1(bounds[c] - bounds[c + 1]));
  }

  encode(value: number): number {
    return this.values.indexOf(value);
  }

  score(batch: DensityBatch, count: number): void {
    batch.thresholds.set(this.bounds);
    batch.ordinal(count);
  }

  constant(category: number): number {
    return this.constants[category];
  }

  mean(predictor: number): number {
    const { values, bounds } = this;
    return (
      values[0] +
      sum(range(1, values.length), (c) => (values[c] - values[c - 1]) * logistic(predictor - bounds[c]))
    );
  }

  draw(predictor: number, random: Random): number {
    const hidden = predictor + Math.log(1 / random.uniform() - 1);
    return this.values[this.bounds.findIndex((bound) => bound > hidden) - 1];
  }
}

export function distributionOf(setup: Setup, spec: OutcomeSpec): Distribution {
  if (isCount(spec.distribution)) return new Counts(setup, spec);
  if (!isScale(spec.distribution)) return new Normal(setup, spec);
  return spec.values.length > 2 ? new Ordinal(setup, spec) : new Binary(spec.values);
}
