import type { ParameterName } from '../../analysis/result';
import type { ClusterCount, CompleteAnalysis } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import type { Random } from '../../math/random';
import { shiftedDomain, span } from '../labels';
import type { Domain, LabelSet } from '../model';
import { Moves } from './moves';
import { stagePrior } from './prior';
import { labelSetOf } from './profile-model';
import { stagesOf } from './stage';
import { StageMixture } from './stage-mixture';

/** The parameters of the longitudinal model. The state holds each stage's clusters, then the moves between waves. */
export class WaveLayout {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly labelSets: LabelSet[];
  readonly stages: StageMixture[];
  readonly moves: Moves[];
  /** For each wave. */
  readonly columns: number[];
  private readonly offsets: number[];

  constructor(panel: ProfilePanel, analysis: CompleteAnalysis, clusters: ClusterCount) {
    this.stages = stagesOf(panel, analysis).map(
      (stage, s) =>
        new StageMixture(
          stage,
          stagePrior(analysis, stage, Array.isArray(clusters) ? clusters[s] : clusters),
        ),
    );
    this.columns = panel.waves.map((_, t) => this.stages[this.stageOf(t)].columns);
    let end = 0;
    const claim = (size: number): number => (end += size) - size;
    this.offsets = this.stages.map(({ normals }) => claim(normals.stateSize));
    this.moves = this.columns
      .slice(1)
      .map((to, t) => new Moves(claim(this.columns[t] * to), this.columns[t], to, t + 1, analysis.prior));
    this.stateSize = end;
    this.domains = [
      ...this.stages.flatMap(({ normals }, s) =>
        normals.domains.map((domain) => shiftedDomain(domain, this.offsets[s])),
      ),
      ...this.moves.flatMap(({ domains }) => domains),
    ];
    this.labelSets = this.columns.map((_, t) => ({
      ...this.labelSet(this.stageOf(t), analysis),
      wave: t + 1,
      ...(this.stageOf(t) < t && { follows: true }),
    }));
    this.parameters = [
      ...[...this.stages.map(({ normals }) => normals), ...this.moves].flatMap(
        ({ parameters }) => parameters,
      ),
      ...(panel.covariates ? [] : this.moves).flatMap(({ columns }, t) =>
        span(1, columns).map((cluster) =>
          analysis.deviant && cluster === columns
            ? { name: 'deviantSize', wave: t + 2 }
            : { name: 'size', wave: t + 2, cluster },
        ),
      ),
    ];
  }

  stageOf(wave: number): number {
    return Math.min(wave, this.stages.length - 1);
  }

  stageState(state: Float64Array, stage: number): Float64Array {
    return state.subarray(this.offsets[stage], this.offsets[stage] + this.stages[stage].normals.stateSize);
  }

  /** The sizes at later waves follow from those of the first and the moves. */
  report(state: Float64Array, into: Float64Array, logSizes?: ArrayLike<number>): void {
    let at = 0;
    this.stages.forEach(({ normals }, s) => {
      normals.report(this.stageState(state, s), into.subarray(at));
      at += normals.parameters.length;
    });
    for (let i = this.moves[0].offset; i < this.stateSize; i++) into[at++] = Math.exp(state[i]);
    if (!logSizes) return;
    let sizes: Float64Array = Float64Array.from(logSizes, Math.exp);
    for (const moves of this.moves) {
      into.set((sizes = moves.carry(state, sizes)), at);
      at += sizes.length;
    }
  }

  permute(state: Float64Array, set: number, order: ArrayLike<number>): void {
    this.stages[set].normals.permute(this.stageState(state, set), order);
    this.moves.forEach((moves, t) => {
      if (this.stageOf(t) === set) moves.permuteRows(state, order);
      if (this.stageOf(t + 1) === set) moves.permuteColumns(state, order);
    });
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.stages.forEach(({ normals }, s) => normals.drawPrior(this.stageState(state, s), random));
    for (const moves of this.moves) moves.draw(state, null, random);
  }

  logPrior(state: Float64Array): number {
    const ofStages = this.stages.reduce(
      (sum, { normals }, s) => sum + normals.logPrior(this.stageState(state, s)),
      0,
    );
    return this.moves.reduce((sum, moves) => sum + moves.logPrior(state), ofStages);
  }

  /** A matrix of prior moves tells clusters apart by their rows and columns of it. */
  private labelSet(stage: number, { prior }: CompleteAnalysis): LabelSet {
    const { signatures, deviant } = this.stages[stage].prior;
    const movesOf = (k: number): unknown[] =>
      this.moves.map(
        (moves, t) =>
          prior.waves?.[t + 1]?.moves && [
            this.stageOf(t) === stage && moves.prior[k],
            this.stageOf(t + 1) === stage && moves.prior.map((row) => row[k]),
          ],
      );
    return labelSetOf(
      signatures.map((signature, k) => signature + JSON.stringify(movesOf(k))),
      deviant !== null,
    );
  }
}
