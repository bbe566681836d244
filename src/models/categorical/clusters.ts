import type { ParameterName } from '../../analysis/result';
import type { CompleteAnalysis } from '../../analysis/schema';
import type { StatePanel } from '../../data/panel';
import type { Points } from '../../math/k-means';
import { exchangeableLabels, permuteBlocks } from '../labels';
import type { LabelSet } from '../model';
import { checkMoves } from './check-moves';
import type { TransitionLayout } from './layout';
import { Moves } from './moves';
import { sketchMoves } from './sketch';

const STAYER_KIND = 1;

/** A reported number with the row that it rests on. `to` is absent for a number of the whole row. */
interface RowParameter {
  name: ParameterName;
  cluster: number;
  row: number;
  to?: number;
}

/** A row of one cluster that has more than one destination. `offset` is its place in the state. */
interface FreeRow {
  cluster: number;
  row: number;
  offset: number;
}

/** What both models share: clusters of transition rows, whose state begins with clusters × cells. */
export abstract class TransitionClusters {
  readonly labelSets: LabelSet[];
  readonly observations: number;
  readonly moves: Moves;
  readonly layout: TransitionLayout;
  /** The clusters whose matrices are estimated. The stayers come after them. */
  readonly movers: number;
  protected readonly freeRows: FreeRow[] = [];
  /** Every cell of every row that can be reached, constants too, so that matrices are whole. */
  readonly reported: RowParameter[] = [];
  /** Clusters × cells: 1 at the only destination of each row that is not free. */
  protected readonly certain: Float64Array;

  constructor(
    protected readonly panel: StatePanel,
    private readonly analysis: CompleteAnalysis,
    readonly clusters: number,
  ) {
    this.moves = new Moves(panel, analysis);
    const layout = (this.layout = this.moves.layout);
    // New cases come this way without a complete analysis of their own.
    checkMoves(this.moves, analysis, { acrossGaps: layout.imputes });
    this.observations = this.moves.observations();
    this.movers = analysis.stayers && clusters > 1 ? clusters - 1 : clusters;
    const labels = exchangeableLabels(clusters);
    this.labelSets = [{ ...labels, kinds: labels.kinds.fill(STAYER_KIND, this.movers) }];

    this.certain = new Float64Array(clusters * layout.cells);
    for (let cluster = 0; cluster < clusters; cluster++)
      layout.destinations.forEach((destinations, row) => {
        if (destinations.length === 0) return;
        const offset = cluster * layout.cells + row * layout.states;
        if (cluster >= this.movers) this.certain[offset + layout.rows[row].from] = 1;
        else if (destinations.length === 1) this.certain[offset + destinations[0]] = 1;
        else this.freeRows.push({ cluster, row, offset });
        for (let to = 0; to < layout.states; to++) {
          const name = { name: 'transition', cluster: cluster + 1, at: layout.nameOf(row, to) };
          this.reported.push({ name, cluster, row, to });
        }
      });
  }

  /** Clusters × cells: the probability of each move or, where units differ, its mean. */
  abstract transitions(state: Float64Array): Float64Array;

  permute(state: Float64Array, _set: number, order: ArrayLike<number>): void {
    permuteBlocks(state, 0, this.layout.cells, order);
  }

  cautions(): string[] {
    const { stayers, plain } = this.analysis;
    const { strata } = this.panel;
    let filled = 0;
    if (strata && !plain)
      for (let unit = 0; unit < this.panel.units; unit++)
        this.moves.walk(unit, { move: (at) => (filled += Number(strata.values[at - 1] < 0)) });
    return [
      stayers &&
        this.clusters === 1 &&
        'With one cluster there is no cluster of stayers: all units follow one chain.',
      filled > 0 &&
        `"${strata?.name}" is missing at the start of ${filled.toLocaleString('en-GB')} of the moves. They take the unit's last known value of it or, before any is known, its first.`,
    ].filter((caution) => typeof caution === 'string');
  }

  sketch(): Points {
    return sketchMoves(this.panel);
  }

  /** Visits the row of each move that is seen, and the row that each imputed gap starts from. */
  private forEachVisit(visit: (unit: number, row: number) => void): void {
    let unit = 0;
    const move = (at: number): void => visit(unit, this.moves.rowInto(at));
    const visitor = this.layout.imputes ? { move, gap: move } : { move };
    for (; unit < this.panel.units; unit++) this.moves.walk(unit, visitor);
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

  /** The rows that, more likely than not, no member of their cluster visits. */
  priorOnly([probabilities]: Float32Array[]): number[] {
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
    return this.reported.flatMap(({ cluster, row, to }, index) => {
      const destinations = this.layout.destinations[row];
      const isFree =
        cluster < this.movers && destinations.length > 1 && (to === undefined || destinations.includes(to));
      return isFree && chanceOfNone[cluster * rows + row] > 0.5 ? [index] : [];
    });
  }
}
