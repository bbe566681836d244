import { sum } from 'd3-array';
import type { SeriesPanel } from '../../../../data/panel';
import { drawLogDirichlet, logDirichletDensity } from '../../../../math/dirichlet';
import type { Random } from '../../../../math/random';
import type { Setup } from '../../../../models/definition';
import { clusterAxis, namedAxis, type Field } from '../../../../models/field';
import type { Block } from '../../../../models/model';
import { HiddenChain, type Transition } from '../../../../samplers/hidden-chain';
import { REGIMES } from '../../terms';

/** Regimes trade names within a cluster. */
export const REGIME = 'regime';
export const REGIME_AXIS = namedAxis(REGIMES, REGIME);
/** Log odds beyond this decide a regime as surely as any, and keep the filter's sums finite. */
const CERTAIN = 300;

/** Each cluster's hidden two-state Markov chain. A path spans the calendar, and begins in either regime with probability ½. */
export class RegimePaths implements Block {
  /** Clusters × from × to. */
  readonly logMoves: Field;
  /** Clusters × periods. */
  readonly path: Field;
  /** The calendar's periods. */
  readonly length: number;
  private readonly clusters: number;
  /** The Dirichlet parameters of the two rows. */
  private readonly prior: number[][];
  private readonly counts = [new Float64Array(2), new Float64Array(2)];
  private readonly transition: Transition = {
    probabilities: new Float64Array(4),
    offset: 0,
    sourceStride: 2,
    targetStride: 1,
    sources: 2,
    order: 1,
  };
  private readonly chain = new HiddenChain(2, () => this.transition);

  constructor({ panel, analysis, labelSets: [labels], layout }: Setup<SeriesPanel>) {
    const { stay, move } = analysis.prior;
    const clusters = clusterAxis(labels);
    this.length = panel.periods.length;
    this.clusters = labels.clusters;
    this.prior = [
      [stay!, move!],
      [move!, stay!],
    ];
    [this.logMoves, this.path] = layout.addInterleaved([
      {
        name: 'persistence',
        axes: [clusters, REGIME_AXIS, REGIME_AXIS],
        domain: 'logSimplex',
        nameOf: (k, from, to) =>
          from === to ? { name: 'persistence', cluster: k + 1, at: [REGIMES[from]] } : null,
      },
      { name: 'path', axes: [clusters, { size: this.length }], domain: 'binaryPath', holds: REGIME },
    ]);
  }

  /** An averaged state has fractions in its path. */
  regime(state: Float64Array, cluster: number, period: number): number {
    return state[this.path.at(cluster, period)] > 0.5 ? 1 : 0;
  }

  drawNext(state: Float64Array, cluster: number, regime: number, random: Random): number {
    return random.uniform() < Math.exp(state[this.logMoves.at(cluster, regime, regime)])
      ? regime
      : 1 - regime;
  }

  /** `logOdds` is clusters × periods: the data's word for `high`, which the hidden chain lists first. */
  drawPath(state: Float64Array, cluster: number, logOdds: Float64Array, random: Random): void {
    const { chain, length } = this;
    const last = this.logMoves.at(cluster, 1, 1);
    for (let cell = 0; cell < 4; cell++) this.transition.probabilities[cell] = Math.exp(state[last - cell]);
    const table = chain.begin(length);
    for (let t = 0; t < length; t++) {
      table[2 * t] = Math.exp(Math.max(-CERTAIN, Math.min(CERTAIN, logOdds[cluster * length + t])));
      table[2 * t + 1] = 1;
    }
    chain.filter();
    const path = this.path.at(cluster);
    chain.drawPath(random, (t, isLow) => (state[path + t] = 1 - isLow));
  }

  drawMoves(state: Float64Array, cluster: number, random: Random): void {
    const { counts } = this;
    const path = this.path.at(cluster);
    for (let from = 0; from < 2; from++) counts[from].set(this.prior[from]);
    for (let t = 1; t < this.length; t++) counts[state[path + t - 1] | 0][state[path + t] | 0]++;
    for (let from = 0; from < 2; from++)
      drawLogDirichlet(counts[from], random, state, this.logMoves.at(cluster, from));
  }

  /** Moves at their prior mean, and paths of coin tosses. */
  start(state: Float64Array, random: Random): void {
    const logMeans = this.prior.flat().map((count) => Math.log(count / sum(this.prior[0])));
    for (let k = 0; k < this.clusters; k++) {
      state.set(logMeans, this.logMoves.at(k));
      for (let t = 0; t < this.length; t++) state[this.path.at(k, t)] = random.integer(2);
    }
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.clusters; k++) {
      for (let from = 0; from < 2; from++)
        drawLogDirichlet(this.prior[from], random, state, this.logMoves.at(k, from));
      const path = this.path.of(state, k);
      path[0] = random.integer(2);
      for (let t = 1; t < this.length; t++) path[t] = this.drawNext(state, k, path[t - 1], random);
    }
  }

  logPrior(state: Float64Array): number {
    let total = -this.clusters * Math.LN2;
    for (let k = 0; k < this.clusters; k++) {
      for (let from = 0; from < 2; from++)
        total += logDirichletDensity(this.prior[from], state, this.logMoves.at(k, from));
      for (let t = 1; t < this.length; t++)
        total += state[this.logMoves.at(k, this.regime(state, k, t - 1), this.regime(state, k, t))];
    }
    return total;
  }
}
