import type { ParameterName } from '../../../analysis/result';
import type { CompleteAnalysis } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import type { Random } from '../../../math/random';
import type { Allocation, ClusterPrior, Domain, Model, Step } from '../../model';
import { SparseClassifier } from '../../sparse-classifier';
import { TransitionClusters } from '../clusters';
import { CollapsedRow } from './collapsed-row';
import { ContinuousRow } from './continuous-row';
import { countFeatures, type CountFeatures } from './histogram';
import { quickLogGamma } from './log-gamma';
import { RowLikelihood } from './row-likelihood';
import { DEFAULT_PRIOR, guessedMatrix, type RowPrior } from './row-prior';
import { startRow } from './start-row';
import { WholeRow } from './whole-row';

const SETTLING_UPDATES = 8;
/** The share of sweeps that end with collapsed moves. */
const COLLAPSED_SHARE = 0.05;

interface Row {
  cluster: number;
  prior: RowPrior;
  /** The places of its possible cells in the state, and room to work on them side by side. */
  places: number[];
  entries: Float64Array;
  slots: number[];
}

/**
 * Dirichlet multinomial clustering (Frühwirth-Schnatter & Pamminger 2009, §2.4): each row of a unit's own matrix is
 * Dirichlet with its cluster's parameters, and is integrated out.
 */
export class DirichletModel extends TransitionClusters implements Model<StatePanel> {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly classifier: SparseClassifier;
  private readonly features: CountFeatures;
  private readonly likelihood: RowLikelihood;
  private readonly rows: Row[];
  private collapsed?: CollapsedRow;

  constructor(panel: StatePanel, analysis: CompleteAnalysis, clusters: number) {
    super(panel, analysis, clusters);
    const { states, cells, destinations } = this.layout;
    const { strength, shape, rate, continuous } = { ...DEFAULT_PRIOR, ...analysis.prior };
    const guessed = guessedMatrix(states, analysis.prior);
    this.rows = this.freeRows.map(({ cluster, row, offset }) => {
      const possible = destinations[row];
      const total = possible.reduce((sum, to) => sum + guessed[row][to], 0);
      const guess = possible.map((to) => guessed[row][to] / total);
      this.reported.push({
        name: { name: 'precision', cluster: cluster + 1, at: [panel.states[row]] },
        cluster,
        row,
      });
      return {
        cluster,
        prior: continuous ? new ContinuousRow(guess, strength) : new WholeRow(guess, strength, shape, rate),
        places: possible.map((to) => offset + to),
        entries: new Float64Array(possible.length),
        slots: [...possible.map((to) => row * states + to), cells + row],
      };
    });
    this.stateSize = clusters * cells;
    this.domains = this.rows.map(({ prior, places }) => ({ kind: prior.domain, at: places }));
    this.parameters = this.reported.map(({ name }) => name);
    this.features = countFeatures(this.moves);
    this.likelihood = new RowLikelihood(this.features, states);
    this.classifier = new SparseClassifier(panel, this.features.tallies, clusters, (state, table) =>
      this.fillTerms(state, table),
    );
  }

  /** Clusters × cells: the Dirichlet parameters, with 0 where a move cannot happen. */
  concentrations(state: Float64Array): Float64Array {
    const values = this.certain.slice();
    for (const { prior, places } of this.rows)
      for (const at of places) values[at] = prior.parameterOf(state[at]);
    return values;
  }

  /** Clusters × rows. */
  precisions(concentrations: Float64Array): Float64Array {
    const { states } = this.layout;
    const totals = new Float64Array(this.clusters * states);
    for (let row = 0; row < totals.length; row++)
      for (let to = 0; to < states; to++) totals[row] += concentrations[row * states + to];
    return totals;
  }

  transitions(state: Float64Array): Float64Array {
    const concentrations = this.concentrations(state);
    const precisions = this.precisions(concentrations);
    return concentrations.map((value, at) => value / precisions[Math.floor(at / this.layout.states)]);
  }

  report(state: Float64Array, into: Float64Array): void {
    const { states } = this.layout;
    const concentrations = this.concentrations(state);
    const precisions = this.precisions(concentrations);
    this.reported.forEach(({ cluster, row, to }, p) => {
      const at = cluster * states + row;
      into[p] = to === undefined ? precisions[at] : concentrations[at * states + to] / precisions[at];
    });
  }

  /** The factors of eq. 15, whose last denominator is Γ of the row's counts and parameters together. */
  private fillTerms(state: Float64Array, table: Float64Array): void {
    const { states, cells } = this.layout;
    const { starts, countOfFeature, tallies } = this.features;
    const concentrations = this.concentrations(state);
    const precisions = this.precisions(concentrations);
    for (let k = 0; k < this.clusters; k++)
      for (let slot = 0; slot < cells + states; slot++) {
        const isCell = slot < cells;
        const value = isCell ? concentrations[k * cells + slot] : precisions[k * states + slot - cells];
        const base = quickLogGamma(value);
        for (let f = starts[slot]; f < starts[slot + 1]; f++) {
          const term = value === 0 ? -Infinity : quickLogGamma(value + countOfFeature[f]) - base;
          table[k * tallies.features + f] = isCell ? term : -term;
        }
      }
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.classifier.logLikelihoods(state, into);
  }

  /** Lets `change` work on each row's entries, with the likelihood of its members loaded. */
  private changeRows(state: Float64Array, { clusterOf }: Allocation, change: (row: Row) => void): void {
    const totals = this.classifier.totals(clusterOf);
    for (const row of this.rows) {
      this.likelihood.load(row.slots, totals, row.cluster * this.features.tallies.features);
      change(read(state, row));
      write(row, state);
    }
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    state.fill(0);
    this.changeRows(state, allocation, ({ entries, prior }) => {
      startRow(entries, prior, this.likelihood);
      for (let update = 0; update < SETTLING_UPDATES; update++)
        prior.update(entries, this.likelihood, random);
    });
  }

  update(state: Float64Array, allocation: Allocation, { random }: Step): void {
    this.changeRows(state, allocation, ({ entries, prior }) =>
      prior.update(entries, this.likelihood, random),
    );
  }

  updateCollapsed(state: Float64Array, clusterPrior: () => ClusterPrior, { random }: Step): void {
    if (this.clusters === 1 || !this.rows[0]?.prior.updateCollapsed || random.uniform() > COLLAPSED_SHARE)
      return;
    const likelihood = (this.collapsed ??= new CollapsedRow(
      this.features,
      this.panel.weights,
      this.clusters,
    ));
    this.classifier.probabilities(state, clusterPrior(), likelihood.chances);
    for (const row of this.rows) {
      likelihood.select(row.cluster, row.slots);
      row.prior.updateCollapsed?.(read(state, row).entries, likelihood, random);
      write(row, state);
    }
  }

  drawPrior(state: Float64Array, random: Random): void {
    state.fill(0);
    for (const row of this.rows) {
      row.prior.draw(row.entries, random);
      write(row, state);
    }
  }

  logPrior(state: Float64Array): number {
    return this.rows.reduce((sum, row) => sum + row.prior.logDensity(read(state, row).entries), 0);
  }

  /** By Pólya's urn: each move that a unit makes adds 1 to its own parameter for that move. */
  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): StatePanel {
    const { moves } = this;
    const { states, cells } = this.layout;
    const concentrations = this.concentrations(state);
    const values = this.panel.values.slice();
    const urn = new Float64Array(cells);
    const move = (at: number): void => {
      moves.draw(urn, 0, at, values, random);
      urn[values[at - 1] * states + values[at]]++;
    };
    clusterOf.forEach((cluster, unit) => {
      urn.set(concentrations.subarray(cluster * cells, (cluster + 1) * cells));
      moves.walk(unit, { move });
    });
    return { ...this.panel, values };
  }
}

function read(state: Float64Array, row: Row): Row {
  for (let k = 0; k < row.places.length; k++) row.entries[k] = state[row.places[k]];
  return row;
}

function write({ places, entries }: Row, state: Float64Array): void {
  for (let k = 0; k < places.length; k++) state[places[k]] = entries[k];
}
