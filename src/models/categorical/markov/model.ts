import type { ParameterName } from '../../../analysis/result';
import type { CompleteAnalysis } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import { drawLogDirichlet, logDirichletDensity } from '../../../math/dirichlet';
import { overrelaxLogDirichlet } from '../../../math/overrelaxation';
import type { Random } from '../../../math/random';
import type { Mixture } from '../../mixture';
import type { Allocation, Domain, Model, Step } from '../../model';
import { SparseClassifier } from '../../sparse-classifier';
import { TransitionClusters } from '../clusters';
import { tally } from '../tally';
import { CollapsedPass } from './collapsed';
import type { Gaps } from './gaps';
import { ImputedGaps } from './imputed-gaps';
import { priorCounts } from './prior';
import { SeparateGaps } from './separate-gaps';

/** A very weak prior can draw probabilities that underflow, which would leave a gap with no path through it. */
const LEAST_LOG_PROBABILITY = -230;
/** With more units for each cell, one unit hardly sways a matrix, and the collapsed pass is not worth its time. */
const COLLAPSED = { unitsOfCell: 5, shareOfSweeps: 0.25 };

/** Markov chain clustering (Frühwirth-Schnatter & Pamminger 2009, §2.2). The state holds the logs of probabilities. */
export class MarkovModel extends TransitionClusters implements Model<StatePanel> {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly classifier: SparseClassifier;
  readonly imputed: ImputedGaps | null = null;
  private readonly gaps: Gaps | null = null;
  /** The cells, then the kinds of gap. */
  private readonly features: number;
  /** The rows that are drawn, with 0 for an impossible move. */
  private readonly rows: { offset: number; prior: Float64Array }[];
  private readonly constants: Float64Array;
  private readonly placeOfParameter: number[];
  private readonly collapsed: CollapsedPass | null;
  private readonly counts: Float64Array;
  private readonly posterior: Float64Array;

  constructor(panel: StatePanel, analysis: CompleteAnalysis, clusters: number) {
    super(panel, analysis, clusters);
    const { moves, layout } = this;
    const { states, cells } = layout;
    const prior = priorCounts(states, analysis.prior);
    this.constants = this.certain.map(Math.log);
    this.stateSize = clusters * cells;
    this.parameters = this.reported.map(({ name }) => name);
    this.placeOfParameter = this.reported.map(
      ({ cluster, row, to = 0 }) => cluster * cells + row * states + to,
    );
    this.rows = this.freeRows.map(({ row, offset }) => {
      const { from } = layout.rows[row];
      return {
        offset,
        prior: Float64Array.from(prior[from], (count, to) => (layout.allows(from, to) ? count : 0)),
      };
    });

    if (layout.imputes) this.gaps = this.imputed = new ImputedGaps(moves, this.movers);
    else if (analysis.gaps === 'impute') {
      this.gaps = new SeparateGaps(panel, this.stateSize);
      for (const from of panel.states) {
        this.rows.push({ offset: this.stateSize, prior: new Float64Array(states).fill(1) });
        for (const to of panel.states) {
          this.parameters.push({ name: 'afterGap', at: [from, to] });
          this.placeOfParameter.push(this.stateSize++);
        }
      }
    }
    this.domains = this.rows.map(({ offset, prior }) => ({
      kind: 'logSimplex',
      at: [...prior.keys()].filter((to) => prior[to] > 0).map((to) => offset + to),
    }));
    this.counts = new Float64Array(this.stateSize);
    this.posterior = new Float64Array(states);

    const tallies = tally(panel.units, cells, (unit, add) =>
      moves.walk(unit, {
        move: (at) => add(moves.cellInto(at)),
        gap: (first, last) => add(cells + this.gaps!.add(unit, first, last)),
      }),
    );
    this.features = tallies.features;
    const isPlain = !this.gaps && !panel.weights && clusters > 1 && this.movers === clusters;
    this.collapsed =
      isPlain && panel.units < COLLAPSED.unitsOfCell * cells
        ? new CollapsedPass(tallies, states, clusters)
        : null;
    this.classifier = new SparseClassifier(panel, tallies, clusters, (state, table) =>
      this.fillTerms(state, table),
    );
  }

  transitions(state: Float64Array): Float64Array {
    return state.map((log) => (log === -Infinity ? 0 : Math.exp(Math.max(log, LEAST_LOG_PROBABILITY))));
  }

  private fillTerms(state: Float64Array, table: Float64Array): void {
    const { features, gaps } = this;
    const { cells } = this.layout;
    if (!gaps) return table.set(state);
    const probabilities = this.transitions(state);
    for (let k = 0; k < this.clusters; k++) {
      table.set(state.subarray(k * cells, (k + 1) * cells), k * features);
      for (let f = cells; f < features; f++)
        table[k * features + f] = gaps.logLikelihood(probabilities, k, f - cells);
    }
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.classifier.logLikelihoods(state, into);
  }

  report(state: Float64Array, into: Float64Array): void {
    const places = this.placeOfParameter;
    for (let p = 0; p < places.length; p++) into[p] = Math.exp(state[places[p]]);
  }

  private countSeenMoves(clusterOf: Uint8Array): void {
    const { cells } = this.layout;
    const totals = this.classifier.totals(clusterOf);
    for (let k = 0; k < this.clusters; k++)
      for (let cell = 0; cell < cells; cell++)
        this.counts[k * cells + cell] = totals[k * this.features + cell];
  }

  /** Draws every row from its Dirichlet posterior (§3.1), given `counts`. */
  private drawRows(state: Float64Array, random: Random, draw = drawLogDirichlet): void {
    const { counts, posterior } = this;
    for (const { offset, prior } of this.rows) {
      for (let to = 0; to < prior.length; to++) posterior[to] = prior[to] + counts[offset + to];
      draw(posterior, random, state, offset);
    }
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    state.set(this.constants);
    this.counts.fill(0);
    this.countSeenMoves(allocation.clusterOf);
    this.drawRows(state, random);
    if (this.gaps) this.update(state, allocation, { random });
  }

  update(state: Float64Array, { clusterOf }: Allocation, { random }: Pick<Step, 'random'>): void {
    this.countSeenMoves(clusterOf);
    this.gaps?.count(this.transitions(state), clusterOf, random, this.counts);
    this.drawRows(state, random, overrelaxLogDirichlet);
  }

  updateWhole(whole: Mixture, state: Float64Array, _logLikelihood: number, { random }: Step): void {
    if (!this.collapsed || random.uniform() > COLLAPSED.shareOfSweeps) return;
    const { allocation } = whole;
    this.countSeenMoves(allocation.clusterOf);
    // A row with one destination gets 1 there, which makes that move certain.
    const cells = this.counts.map((count, cell) => count + this.certain[cell]);
    for (const { offset, prior } of this.rows) prior.forEach((count, to) => (cells[offset + to] += count));
    this.collapsed.run(
      cells,
      whole.membership.clusterPrior(whole.membershipState(state)),
      allocation,
      random,
    );
    this.start(whole.modelState(state), allocation, random);
  }

  drawPrior(state: Float64Array, random: Random): void {
    state.set(this.constants);
    this.counts.fill(0);
    this.drawRows(state, random);
  }

  logPrior(state: Float64Array): number {
    return this.rows.reduce((sum, { offset, prior }) => sum + logDirichletDensity(prior, state, offset), 0);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): StatePanel {
    const probabilities = this.transitions(state);
    const values = this.panel.values.slice();
    clusterOf.forEach((cluster, unit) =>
      this.moves.walk(unit, {
        move: (at) => this.moves.draw(probabilities, cluster, at, values, random),
        gap: (first, last) => this.gaps!.simulate(probabilities, cluster, first, last, values, random),
      }),
    );
    return { ...this.panel, values };
  }
}
