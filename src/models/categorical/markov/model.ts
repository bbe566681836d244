import type { ParameterName } from '../../../analysis/result';
import type { CompleteAnalysis } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import { drawLogDirichlet, logDirichletDensity } from '../../../math/dirichlet';
import type { Points } from '../../../math/k-means';
import type { Random } from '../../../math/random';
import { permuteBlocks } from '../../labels';
import type { Allocation, Domain, LabelSet, Model, Step } from '../../model';
import {
  moverCount,
  moversAndStayers,
  transitionParameters,
  unvisited,
  type RowParameter,
} from '../clusters';
import { featureTotals, sumTerms, tallyFeatures, type SparseFeatures } from '../features';
import type { TransitionLayout } from '../layout';
import { Moves } from '../moves';
import { sketchMoves } from '../sketch';
import { priorCounts } from './prior';

/** Markov chain clustering (Frühwirth-Schnatter & Pamminger 2009, §2.2). The state is clusters × cells, in logs. */
export class MarkovModel implements Model<StatePanel> {
  readonly stateSize: number;
  readonly domains: Domain[] = [];
  readonly parameters: ParameterName[];
  readonly labelSets: LabelSet[];
  readonly observations: number;
  readonly moves: Moves;
  private readonly layout: TransitionLayout;
  private readonly movers: number;
  private readonly reported: RowParameter[];
  private readonly features: SparseFeatures;
  /** For each row. */
  private readonly prior: Float64Array[];
  private readonly posterior: Float64Array;

  constructor(
    private readonly panel: StatePanel,
    analysis: CompleteAnalysis,
    private readonly clusters: number,
  ) {
    const moves = (this.moves = new Moves(panel, analysis));
    const { states, cells, rows, destinations } = (this.layout = moves.layout);
    this.movers = moverCount(analysis, clusters);
    this.labelSets = [moversAndStayers(this.movers, clusters)];
    this.stateSize = clusters * cells;
    this.reported = transitionParameters(moves, clusters);
    this.parameters = this.reported.map(({ name }) => name);
    for (let k = 0; k < this.movers; k++)
      destinations.forEach((tos, row) => {
        if (tos.length > 1)
          this.domains.push({ kind: 'logSimplex', at: tos.map((to) => k * cells + row * states + to) });
      });
    const counts = priorCounts(states, analysis.prior);
    this.prior = rows.map(({ from }, row) =>
      Float64Array.from(counts[from], (count, to) => (destinations[row].includes(to) ? count : 0)),
    );
    this.posterior = new Float64Array(states);
    this.features = tallyFeatures(panel.units, cells, (unit, add) =>
      moves.walk(unit, { move: (at) => add(moves.cellInto(at)) }),
    );
    this.observations = moves.observations();
  }

  report(state: Float64Array, into: Float64Array): void {
    const { cells, states } = this.layout;
    this.reported.forEach(
      ({ cluster, row, to }, i) => (into[i] = Math.exp(state[cluster * cells + row * states + to!])),
    );
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    this.drawTransitions(state, featureTotals(this.features, this.panel.weights, allocation), random);
  }

  update(state: Float64Array, allocation: Allocation, { random }: Step): void {
    this.start(state, allocation, random);
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.drawTransitions(state, new Float64Array(this.stateSize), random);
  }

  /** Draws every row from its Dirichlet posterior (§3.1), given each cluster's counts. */
  private drawTransitions(state: Float64Array, totals: Float64Array, random: Random): void {
    const { states, cells, rows, destinations } = this.layout;
    for (let k = 0; k < this.clusters; k++)
      for (let row = 0, at = k * cells; row < rows.length; row++, at += states) {
        if (k < this.movers && destinations[row].length > 1) {
          for (let to = 0; to < states; to++) this.posterior[to] = this.prior[row][to] + totals[at + to];
          drawLogDirichlet(this.posterior, random, state, at);
          continue;
        }
        state.fill(-Infinity, at, at + states);
        if (destinations[row].length > 0)
          state[at + (k < this.movers ? destinations[row][0] : rows[row].from)] = 0;
      }
  }

  permute(state: Float64Array, _set: number, order: ArrayLike<number>): void {
    permuteBlocks(state, 0, this.layout.cells, order);
  }

  logPrior(state: Float64Array): number {
    const { states, cells, destinations } = this.layout;
    let sum = 0;
    for (let k = 0; k < this.movers; k++)
      destinations.forEach(({ length }, row) => {
        if (length > 1) sum += logDirichletDensity(this.prior[row], state, k * cells + row * states);
      });
    return sum;
  }

  priorOnly([probabilities]: Float32Array[]): number[] {
    return unvisited(this.moves, this.reported, this.movers, probabilities);
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    sumTerms(this.features, state, this.clusters, into);
  }

  sketch(): Points {
    return sketchMoves(this.panel);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): StatePanel {
    const { states, cells } = this.layout;
    const probabilities = state.map(Math.exp);
    const values = this.panel.values.slice();
    clusterOf.forEach((cluster, unit) =>
      this.moves.walk(unit, {
        move: (at) => {
          values[at] = random.categorical(
            probabilities,
            cluster * cells + this.moves.rowInto(at, values) * states,
            states,
          );
        },
      }),
    );
    return { ...this.panel, values };
  }
}
