import type { ClusterCount, CompleteAnalysis } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import type { Points } from '../../math/k-means';
import type { Random } from '../../math/random';
import { span } from '../labels';
import type { Allocation, Step } from '../model';
import { cautionsOf } from './cautions';
import { Paths } from './paths';
import { withValues, type ProfileModel } from './profile-model';
import { stack } from './stage';
import { StageLeaps } from './stage-leaps';
import { NO_CLUSTER, NO_SUPPORT } from './stage-mixture';

import { standardise } from './standardise';

import { WaveLayout } from './wave-layout';

/** A mixture of normals at each wave, joined by transition matrices (Franzén 2008, papers III and IV). */
export class LongitudinalModel extends WaveLayout implements ProfileModel {
  readonly observations: number;

  private readonly paths: Paths;
  /** The state that `paths` was last filtered at. */
  private readonly filtered: Float64Array;
  /** The latest draw of the units' clusters, by wave and, in the same memory, by stage. */
  private readonly byWave: Uint8Array[];
  private readonly byStage: Uint8Array[];
  /** Each unit's last wave with a value. Its moves after that say nothing, so they are not counted. */
  private readonly lastSeen: Int32Array;
  private readonly counts: Float64Array;
  private readonly leaps: StageLeaps[];

  constructor(
    private readonly panel: ProfilePanel,
    analysis: CompleteAnalysis,
    clusters: ClusterCount,
  ) {
    super(panel, analysis, clusters);
    const { units, waves } = panel;
    this.observations = this.stages.reduce((sum, { observations }) => sum + observations, 0);

    this.leaps = this.stages.map((stage) => new StageLeaps(stage));
    this.paths = new Paths(units, this.columns, this.moves);
    this.filtered = new Float64Array(this.stateSize).fill(NaN);
    const all = new Uint8Array(units * waves.length);
    this.byWave = waves.map((_, t) => all.subarray(t * units, (t + 1) * units));
    this.byStage = this.stages.length === 1 ? [all] : this.byWave;
    this.lastSeen = new Int32Array(units);
    waves.forEach(({ values, variables }, t) =>
      values.forEach((value, at) => {
        if (!Number.isNaN(value)) this.lastSeen[Math.floor(at / variables.length)] = t;
      }),
    );
    this.counts = new Float64Array(Math.max(...this.columns) ** 2);
  }

  /** The units' messages at a state. They hold until the next call with another. */
  pathsAt(state: Float64Array): Paths {
    const { paths, filtered, stages } = this;
    let same = true;
    for (let at = 0; same && at < filtered.length; at++) same = filtered[at] === state[at];
    if (same) return paths;
    stages.forEach((stage, s) =>
      stage.logDensities(this.stageState(state, s), stages.length === 1 ? paths.stacked : paths.tables[s]),
    );
    paths.filter(state);
    filtered.set(state);
    return paths;
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    into.set(this.pathsAt(state).tables[0]);
  }

  laterProbabilities(state: Float64Array, first: Float32Array): Float32Array[] {
    return this.pathsAt(state).marginals(first);
  }

  update(state: Float64Array, { clusterOf }: Allocation, { random }: Step): void {
    this.drawPaths(state, clusterOf, random);
    this.drawGivenPaths(state, random);
  }

  /** The first wave comes from the partition, and each later one from a search that is made once. */
  start(state: Float64Array, { clusterOf, sizes }: Allocation, random: Random): void {
    const { stages, leaps, byStage } = this;
    const own = this.stageState(state, 0);
    // Where one stage holds all waves, its later rows begin in no cluster and then join those of the first wave.
    byStage[0].fill(NO_CLUSTER).set(clusterOf);
    stages[0].start(own, byStage[0], random);
    if (stages.length === 1)
      leaps[0].to({ state: own, logSizes: sizes.map(Math.log1p) }, own, byStage[0], random);
    for (let s = 1; s < stages.length; s++) leaps[s].toBest(this.stageState(state, s), byStage[s], random);
    this.drawGivenPaths(state, random);
  }

  jump(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    const s = random.integer(this.stages.length);
    this.drawPaths(state, clusterOf, random);
    this.leaps[s].away(this.stageState(state, s), this.byStage[s], random);
    this.drawGivenPaths(state, random);
  }

  cautions(probabilities: Float32Array[]): string[] {
    return this.stages.flatMap((stage, s) => cautionsOf(stage, this.ofStage(probabilities, s)));
  }

  priorOnly(probabilities: Float32Array[]): number[] {
    let offset = 0;
    const next = (count: number, indices: number[]): number[] => (
      (offset += count),
      indices.map((i) => offset - count + i)
    );
    const ofStages = this.stages.flatMap((stage, s) =>
      next(stage.normals.parameters.length, stage.unsupported(this.ofStage(probabilities, s))),
    );
    const ofMoves = this.moves.flatMap(({ rows, columns, stateSize }, t) => {
      const leaving = (k: number): number =>
        this.lastSeen.reduce(
          (sum, last, unit) => sum + (last > t ? probabilities[t][unit * rows + k] : 0),
          0,
        );
      return next(
        stateSize,
        span(0, rows).flatMap((k) => (leaving(k) < NO_SUPPORT ? span(k * columns, columns) : [])),
      );
    });
    return [...ofStages, ...ofMoves];
  }

  sketch(): Points {
    return standardise(this.panel.waves[0]);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): ProfilePanel {
    this.byWave[0].set(clusterOf);
    this.moves.forEach((moves, t) => {
      const matrix = moves.probabilities(state);
      this.byWave[t + 1].set(
        this.byWave[t].map((from) => random.categorical(matrix, from * moves.columns, moves.columns)),
      );
    });
    const values = this.stages.map((stage, s) =>
      stage.simulate(this.stageState(state, s), this.byStage[s], random),
    );
    return withValues(this.panel, this.cutIntoWaves(values));
  }

  completed(state: Float64Array, first: Uint8Array, random: Random): Float64Array[] {
    this.drawPaths(state, first, random);
    return this.cutIntoWaves(
      this.stages.map((stage, s) => stage.completed(this.stageState(state, s), this.byStage[s], random)),
    );
  }

  private ofStage(byWave: Float32Array[], stage: number): Float32Array {
    return this.stages.length > 1 ? byWave[stage] : stack(byWave);
  }

  private cutIntoWaves(byStage: Float64Array[]): Float64Array[] {
    if (byStage.length > 1) return byStage;
    return this.panel.waves.map(({ values }, t) =>
      byStage[0].slice(t * values.length, (t + 1) * values.length),
    );
  }

  private drawPaths(state: Float64Array, first: Uint8Array, random: Random): void {
    const paths = this.pathsAt(state);
    this.byWave[0].set(first);
    for (let t = 0; t < this.moves.length; t++) paths.drawStep(t, this.byWave[t], random, this.byWave[t + 1]);
  }

  private drawGivenPaths(state: Float64Array, random: Random): void {
    const { counts, lastSeen } = this;
    this.stages.forEach((stage, s) => stage.update(this.stageState(state, s), this.byStage[s], random));
    this.moves.forEach((moves, t) => {
      const [from, to] = [this.byWave[t], this.byWave[t + 1]];
      counts.fill(0);
      for (let unit = 0; unit < from.length; unit++)
        if (lastSeen[unit] > t) counts[from[unit] * moves.columns + to[unit]]++;
      moves.draw(state, counts, random);
    });
  }
}
