import type { CompleteAnalysis } from '../../../analysis/schema';
import type { StatePanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';
import type { Setup } from '../../../models/definition';
import { clusterAxis, type Field, type FieldSpec } from '../../../models/field';
import { counted } from '../../../text/wording';
import { checkTransitions } from './check-transitions';
import { sketchMoves } from './sketch';
import type { TransitionLayout } from './transition-layout';
import { Transitions } from './transitions';

/** A row of one cluster that has more than one destination. `offset` is its place among the clusters × cells. */
interface FreeRow {
  cluster: number;
  row: number;
  offset: number;
}

/**
 * What both models share: clusters of transition rows. As "state" means a category here, the flat array of parameters
 * is called a point.
 */
export abstract class TransitionClusters {
  readonly panel: StatePanel;
  readonly clusters: number;
  /** Clusters × rows × states: the reported probabilities. */
  abstract readonly transition: Field;
  readonly observations: number;
  readonly observed: Transitions;
  readonly layout: TransitionLayout;
  /** The clusters whose matrices are estimated. The stayers come after them. */
  readonly movers: number;
  protected readonly freeRows: FreeRow[] = [];
  /** The axes and names of a field of clusters × rows × states. Constants are named too, so that matrices are whole. */
  protected readonly cells: Omit<FieldSpec, 'name'>;
  /** Clusters × cells: 1 at the only destination of each row that is not free. */
  protected readonly certain: Float64Array;

  private readonly analysis: CompleteAnalysis;

  constructor({ panel, analysis, labelSets: [labels] }: Setup<StatePanel>) {
    const { clusters } = labels;
    this.panel = panel;
    this.analysis = analysis;
    this.clusters = clusters;
    this.observed = new Transitions(panel, analysis);
    const { layout } = this.observed;
    this.layout = layout;
    // New cases come this way without a complete analysis of their own.
    checkTransitions(this.observed, analysis, { acrossGaps: layout.imputes });
    this.observations = this.observed.observations() + (analysis.firstState ? panel.units : 0);
    this.movers = analysis.stayers && clusters > 1 ? clusters - 1 : clusters;
    this.cells = {
      axes: [clusterAxis(labels), { size: layout.rows.length }, { size: layout.states }],
      isFree: (cluster, row, to) => this.isFree(cluster, row) && layout.destinations[row].includes(to),
      nameOf: (cluster, row, to) =>
        layout.destinations[row].length > 0
          ? { name: 'transition', cluster: cluster + 1, at: layout.nameOf(row, to) }
          : null,
    };

    this.certain = new Float64Array(clusters * layout.cells);
    for (let cluster = 0; cluster < clusters; cluster++)
      layout.destinations.forEach((destinations, row) => {
        if (destinations.length === 0) return;
        const offset = cluster * layout.cells + row * layout.states;
        if (cluster >= this.movers) this.certain[offset + layout.rows[row].from] = 1;
        else if (destinations.length === 1) this.certain[offset + destinations[0]] = 1;
        else this.freeRows.push({ cluster, row, offset });
      });
  }

  /** Clusters × cells: the probability of each move or, where units differ, its mean. */
  abstract transitions(point: Float64Array): Float64Array;

  protected isFree(cluster: number, row: number): boolean {
    return cluster < this.movers && this.layout.destinations[row].length > 1;
  }

  cautions(): string[] {
    const { stayers, plain } = this.analysis;
    const { strata } = this.panel;
    let filled = 0;
    if (strata && !plain)
      for (let unit = 0; unit < this.panel.units; unit++)
        this.observed.walk(unit, { move: (at) => (filled += Number(strata.values[at - 1] < 0)) });
    return [
      stayers &&
        this.clusters === 1 &&
        'With one cluster there is no cluster of stayers: all units follow one chain.',
      filled > 0 &&
        `"${strata?.name}" is missing at the start of ${counted(filled)} of the moves. They take the unit's last known value of it or, before any is known, its first.`,
    ].filter((caution) => typeof caution === 'string');
  }

  sketch(): Points {
    return sketchMoves(this.panel);
  }

  /** Visits the row of each move that is seen, and the row that each imputed gap starts from. */
  private forEachVisit(visit: (unit: number, row: number) => void): void {
    let unit = 0;
    const move = (at: number): void => visit(unit, this.observed.rowInto(at));
    const visitor = this.layout.imputes ? { move, gap: move } : { move };
    for (; unit < this.panel.units; unit++) this.observed.walk(unit, visitor);
  }

  /** Clusters × rows: how often the members move on from each row, with their survey weights. */
  visits(probabilities: Float32Array): Float64Array {
    const { clusters } = this;
    const { weights } = this.panel;
    const rows = this.layout.rows.length;
    const visits = new Float64Array(clusters * rows);
    this.forEachVisit((unit, row) => {
      const weight = weights ? weights[unit] : 1;
      for (let k = 0; k < clusters; k++)
        visits[k * rows + row] += weight * probabilities[unit * clusters + k];
    });
    return visits;
  }

  priorOnly([probabilities]: Float32Array[]): number[] {
    const isUnvisited = this.unvisitedRows(probabilities);
    return this.transition.parametersWhere(
      (cluster, row, to) => isUnvisited(cluster, row) && this.cells.isFree!(cluster, row, to),
    );
  }

  /** Tells the rows that, more likely than not, no member of their cluster visits. */
  protected unvisitedRows(probabilities: Float32Array): (cluster: number, row: number) => boolean {
    const { clusters } = this;
    const rows = this.layout.rows.length;
    const chanceOfNone = new Float64Array(clusters * rows).fill(1);
    const lastVisitor = new Int32Array(rows).fill(-1);
    this.forEachVisit((unit, row) => {
      if (lastVisitor[row] === unit) return;
      lastVisitor[row] = unit;
      for (let k = 0; k < clusters; k++)
        chanceOfNone[k * rows + row] *= 1 - probabilities[unit * clusters + k];
    });
    return (cluster, row) => chanceOfNone[cluster * rows + row] > 0.5;
  }
}
