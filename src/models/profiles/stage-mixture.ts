import { mean } from '../../math/estimate';
import type { Random } from '../../math/random';
import { span } from '../labels';
import { Densities } from './densities';
import { deviantLogDensities } from './deviant';
import { Moments } from './moments';
import { Normals } from './normals';
import type { StagePrior } from './prior';
import { gapPatterns, type GapPattern, type Stage } from './stage';
import { scalesOf } from './standardise';

/** Rounds of imputing and drawing that take a first state from the variables' overall spread to the clusters' own. */
const STARTING_ROUNDS = 4;
/** A parameter shows only its prior where fewer units than this bear on it. */
export const NO_SUPPORT = 0.5;

/** The normal clusters of one stage, and its deviant one, together with the rows that they describe. */
export class StageMixture {
  readonly normals: Normals;
  readonly columns: number;
  readonly observations: number;
  /** The patterns that hold any value. The other rows say nothing, so the sampler never imputes them. */
  readonly patterns: GapPattern[];
  readonly hasGaps: boolean;
  readonly densities: Densities;
  readonly deviantDensities: Float64Array | null;
  private readonly allPatterns: GapPattern[];
  private readonly moments: Moments;
  /** The stage's values, with the latest draws in the gaps. */
  private readonly filled: Float64Array;

  constructor(
    readonly stage: Stage,
    readonly prior: StagePrior,
  ) {
    const size = stage.variables.length;
    this.normals = new Normals(stage, prior);
    this.columns = prior.clusters.length + (prior.deviant ? 1 : 0);
    this.allPatterns = gapPatterns(stage);
    this.patterns = this.allPatterns.filter(({ missing }) => missing.length < size);
    this.hasGaps = this.allPatterns.some(({ missing }) => missing.length > 0);
    this.observations = this.patterns.reduce(
      (sum, { rows, missing }) => sum + rows.length * (size - missing.length),
      0,
    );
    this.densities = new Densities(this.normals);
    this.deviantDensities = prior.deviant && deviantLogDensities(prior.deviant, stage);
    this.moments = new Moments(prior.clusters.length, size);
    this.filled = this.hasGaps ? stage.values.slice() : stage.values;
  }

  /** Writes rows × columns, from the observed values alone. */
  logDensities(state: Float64Array, into: Float64Array): void {
    const { columns, deviantDensities } = this;
    const densities = this.densities.at(state);
    for (const pattern of this.allPatterns) densities.write(this.stage.values, pattern, into, columns);
    if (deviantDensities)
      for (let row = 0; row < deviantDensities.length; row++)
        into[(row + 1) * columns - 1] = deviantDensities[row];
  }

  /** Imputes the gaps, then draws the means and covariances. */
  update(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { moments, filled, densities } = this;
    if (this.hasGaps) densities.at(state);
    moments.reset(state);
    for (const pattern of this.patterns) {
      if (pattern.missing.length > 0) densities.impute(filled, pattern, clusterOf, random);
      moments.add(filled, pattern.rows, clusterOf);
    }
    this.normals.draw(state, moments, random);
  }

  start(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { normals, stage } = this;
    const { count, size } = normals;
    const sums = new Float64Array(this.columns * size);
    const seen = new Float64Array(this.columns * size);
    for (let row = 0; row < stage.rows; row++)
      for (let j = 0; j < size; j++)
        if (!Number.isNaN(stage.values[row * size + j])) {
          sums[clusterOf[row] * size + j] += stage.values[row * size + j];
          seen[clusterOf[row] * size + j]++;
        }
    state.fill(0, 0, normals.stateSize);
    const spreads = this.hasGaps
      ? scalesOf(stage).map(({ sd }) => sd / count)
      : new Array<number>(size).fill(1);
    for (let k = 0; k < count; k++)
      for (let j = 0, at = k * size; j < size; j++, at++) {
        state[at] = seen[at] > 0 ? sums[at] / seen[at] : this.prior.clusters[k].center[j];
        normals.covariance(state, k)[j * (size + 1)] = spreads[j] ** 2;
      }
    for (let round = this.hasGaps ? STARTING_ROUNDS : 1; round > 0; round--)
      this.update(state, clusterOf, random);
  }

  /** The stage's values with a draw in every gap, also in rows that hold nothing. */
  completed(state: Float64Array, clusterOf: Uint8Array, random: Random): Float64Array {
    return this.drawInto(this.stage.values.slice(), this.allPatterns, state, clusterOf, random);
  }

  /** New values, with the same gaps. */
  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): Float64Array {
    const { rows, variables, values } = this.stage;
    const everything = { missing: Int32Array.from(variables.keys()), rows: Int32Array.from(span(0, rows)) };
    const drawn = this.drawInto(values.slice(), [everything], state, clusterOf, random);
    return drawn.map((value, at) => (Number.isNaN(values[at]) ? NaN : value));
  }

  /** Indices of the parameters whose variables no member of their cluster shows, given rows × columns. */
  unsupported(probabilities: Float32Array): number[] {
    const { patterns, columns, normals } = this;
    const members = patterns.map(({ rows }) =>
      span(0, normals.count).map((k) => rows.reduce((sum, row) => sum + probabilities[row * columns + k], 0)),
    );
    return normals.entries.flatMap(({ cluster, variables }, index) => {
      let support = 0;
      for (let g = 0; g < patterns.length && support < NO_SUPPORT; g++)
        if (!variables.some((j) => patterns[g].missing.includes(j)))
          support += cluster === undefined ? mean(members[g]) * normals.count : members[g][cluster];
      return support < NO_SUPPORT ? [index] : [];
    });
  }

  private drawInto(
    values: Float64Array,
    patterns: GapPattern[],
    state: Float64Array,
    clusterOf: Uint8Array,
    random: Random,
  ): Float64Array {
    const { count, size } = this.normals;
    const densities = this.densities.at(state);
    for (const pattern of patterns) {
      if (pattern.missing.length === 0) continue;
      densities.impute(values, pattern, clusterOf, random);
      for (const row of pattern.rows)
        if (clusterOf[row] === count)
          for (const j of pattern.missing) values[row * size + j] = this.prior.deviant!.draw(j, random);
    }
    return values;
  }
}
