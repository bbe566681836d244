import type { ParameterName } from '../../../analysis/result';
import type { Prior } from '../../../analysis/schema';
import { drawLogDirichlet, logDirichletDensity } from '../../../math/dirichlet';
import type { Random } from '../../../math/random';
import { permuteBlocks, span } from '../../labels';
import type { Domain } from '../../model';
import type { Part } from '../series-model';
import { REGIMES } from '../terms';

const MOVES = 4;
/** Log odds beyond this decide a regime as surely as any, and keep the filter's sums finite. */
const CERTAIN = 300;

/**
 * Each cluster's hidden two-state Markov chain. For each cluster the state holds the logs of the transition matrix,
 * row by row, and then the path. A path spans the calendar, and begins in either regime with probability ½.
 */
export class RegimeChains implements Part {
  readonly size: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];

  private readonly block: number;
  /** The Dirichlet parameters of the two rows. */
  private readonly prior: number[][];
  private readonly counts = [new Float64Array(2), new Float64Array(2)];
  /** Periods × regimes. */
  private readonly filtered: Float64Array;

  constructor(
    { stay, move }: Prior,
    private readonly clusters: number,
    /** The calendar's periods. */
    readonly length: number,
    private readonly offset: number,
  ) {
    this.block = MOVES + this.length;
    this.size = clusters * this.block;
    this.prior = [
      [stay!, move!],
      [move!, stay!],
    ];
    this.filtered = new Float64Array(2 * this.length);
    this.domains = span(0, clusters).flatMap((k): Domain[] => [
      { kind: 'logSimplex', at: span(this.movesAt(k), 2) },
      { kind: 'logSimplex', at: span(this.movesAt(k) + 2, 2) },
      { kind: 'binaryPath', at: span(this.pathAt(k), this.length) },
    ]);
    this.parameters = span(1, clusters).flatMap((cluster) =>
      REGIMES.map((regime) => ({ name: 'persistence', cluster, at: [regime] })),
    );
  }

  private movesAt(cluster: number): number {
    return this.offset + cluster * this.block;
  }

  pathAt(cluster: number): number {
    return this.movesAt(cluster) + MOVES;
  }

  /** An averaged state has fractions in its path. */
  regime(state: Float64Array, cluster: number, period: number): number {
    return state[this.pathAt(cluster) + period] > 0.5 ? 1 : 0;
  }

  persistence(state: Float64Array, cluster: number, regime: number): number {
    return Math.exp(state[this.movesAt(cluster) + 3 * regime]);
  }

  drawNext(state: Float64Array, cluster: number, regime: number, random: Random): number {
    return random.uniform() < this.persistence(state, cluster, regime) ? regime : 1 - regime;
  }

  /** Filters forward and samples backward (Chib 1996). `logOdds` is clusters × periods: the data's word for `high`. */
  drawPath(state: Float64Array, cluster: number, logOdds: Float64Array, random: Random): void {
    const { filtered, length } = this;
    const moves = this.movesAt(cluster);
    const path = this.pathAt(cluster);
    const lowLow = Math.exp(state[moves]);
    const lowHigh = Math.exp(state[moves + 1]);
    const highLow = Math.exp(state[moves + 2]);
    const highHigh = Math.exp(state[moves + 3]);
    for (let t = 0, low = 0.5, high = 0.5; t < length; t++) {
      high *= Math.exp(Math.max(-CERTAIN, Math.min(CERTAIN, logOdds[cluster * length + t])));
      const wasLow = (filtered[2 * t] = low / (low + high));
      const wasHigh = (filtered[2 * t + 1] = high / (low + high));
      low = wasLow * lowLow + wasHigh * highLow;
      high = wasLow * lowHigh + wasHigh * highHigh;
    }
    for (let t = length - 1, fromLow = 1, fromHigh = 1; t >= 0; t--) {
      const high = filtered[2 * t + 1] * fromHigh;
      const isHigh = random.uniform() * (filtered[2 * t] * fromLow + high) < high;
      state[path + t] = isHigh ? 1 : 0;
      fromLow = isHigh ? lowHigh : lowLow;
      fromHigh = isHigh ? highHigh : highLow;
    }
  }

  drawMoves(state: Float64Array, cluster: number, random: Random): void {
    const { counts } = this;
    for (let from = 0; from < 2; from++) counts[from].set(this.prior[from]);
    for (let t = 1; t < this.length; t++)
      counts[this.regime(state, cluster, t - 1)][this.regime(state, cluster, t)]++;
    for (let from = 0; from < 2; from++)
      drawLogDirichlet(counts[from], random, state, this.movesAt(cluster) + 2 * from);
  }

  /** Moves at their prior mean, and paths of coin tosses. */
  start(state: Float64Array, random: Random): void {
    const total = this.prior[0][0] + this.prior[0][1];
    for (let k = 0; k < this.clusters; k++) {
      state.set(
        this.prior.flat().map((count) => Math.log(count / total)),
        this.movesAt(k),
      );
      for (let t = 0; t < this.length; t++) state[this.pathAt(k) + t] = random.integer(2);
    }
  }

  /** Exchanges the names of a cluster's regimes. */
  swap(state: Float64Array, cluster: number): void {
    const path = this.pathAt(cluster);
    state.subarray(this.movesAt(cluster), path).reverse();
    for (let t = 0; t < this.length; t++) state[path + t] = 1 - state[path + t];
  }

  report(state: Float64Array, into: Float64Array, at: number): void {
    for (let k = 0; k < this.clusters; k++)
      for (let regime = 0; regime < 2; regime++) into[at++] = this.persistence(state, k, regime);
  }

  permute(state: Float64Array, order: ArrayLike<number>): void {
    permuteBlocks(state, this.offset, this.block, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.clusters; k++) {
      for (let from = 0; from < 2; from++)
        drawLogDirichlet(this.prior[from], random, state, this.movesAt(k) + 2 * from);
      const path = this.pathAt(k);
      state[path] = random.integer(2);
      for (let t = 1; t < this.length; t++)
        state[path + t] = this.drawNext(state, k, state[path + t - 1], random);
    }
  }

  logPrior(state: Float64Array): number {
    let sum = -this.clusters * Math.LN2;
    for (let k = 0; k < this.clusters; k++) {
      const moves = this.movesAt(k);
      for (let from = 0; from < 2; from++)
        sum += logDirichletDensity(this.prior[from], state, moves + 2 * from);
      for (let t = 1; t < this.length; t++)
        sum += state[moves + 2 * this.regime(state, k, t - 1) + this.regime(state, k, t)];
    }
    return sum;
  }
}
