import { mean, range, sum } from 'd3-array';
import { formatEstimate, formatProbability, formatShort, NEUTRAL_COLOR } from '../../../figures';
import { drawLogDirichlet } from '../../../math/dirichlet';
import { Random } from '../../../math/random';
import type { Cell, EstimateCell } from '../../../tables/table';
import { matrixTable, stateBalloons, type Matrix } from '../../sequences/matrices';
import type { Listing, View, ViewContext } from '../../view';
import { DRAWS, estimatesOf } from '../chains';
import { dirichletOf, isDirichlet } from '../heterogeneity';
import { countsOf } from './counts';

const TITLE = 'Its own transition matrix';
const METHOD =
  "The unit's own moves, shrunk towards the matrices of the clusters that it may belong to. A row that it never moves from is theirs alone.";
const STREAM = 501;

/** Given its cluster, each row of a unit's matrix is Dirichlet with the cluster's parameters plus its counts. */
class OwnMatrices {
  private readonly states: number;
  private readonly draws: Float64Array[];
  private readonly known = new Map<string, { base: number[]; perMove: number }>();

  constructor(private readonly context: ViewContext) {
    const model = dirichletOf(context);
    this.states = model.layout.states;
    this.draws = context.posterior.modelStates(DRAWS).map((state) => model.concentrations(state));
  }

  /** From × to. */
  counts(unit: number): number[][] {
    const { cells } = countsOf(dirichletOf(this.context).moves, unit);
    return range(this.states).map((from) =>
      range(this.states).map((to) => cells.get(from * this.states + to) ?? 0),
    );
  }

  private chances(unit: number): Float32Array {
    const { clusters } = dirichletOf(this.context);
    return this.context.fit.probabilities[0].subarray(unit * clusters, (unit + 1) * clusters);
  }

  private rowOf(draw: Float64Array, cluster: number, from: number): Float64Array {
    const offset = (cluster * this.states + from) * this.states;
    return draw.subarray(offset, offset + this.states);
  }

  /** The posterior mean of a cell is `base` plus `perMove` times its count, alike for all units with one total. */
  private shrinkage(cluster: number, from: number, total: number): { base: number[]; perMove: number } {
    const key = `${cluster} ${from} ${total}`;
    if (!this.known.has(key)) {
      const rows = this.draws.map((draw) => this.rowOf(draw, cluster, from));
      const weights = rows.map((row) => 1 / (sum(row) + total));
      const base = range(this.states).map((to) => mean(rows, (row, d) => row[to] * weights[d])!);
      this.known.set(key, { base, perMove: mean(weights)! });
    }
    return this.known.get(key)!;
  }

  meanRow(unit: number, from: number, counts: number[]): number[] {
    const means = counts.map(() => 0);
    this.chances(unit).forEach((chance, cluster) => {
      const { base, perMove } = this.shrinkage(cluster, from, sum(counts));
      counts.forEach((count, to) => (means[to] += chance * (base[to] + perMove * count)));
    });
    return means;
  }

  estimateRow(unit: number, from: number, counts: number[], random: Random): EstimateCell[] {
    const logs = new Float64Array(this.states);
    const drawn = this.draws.map((draw) => {
      const row = this.rowOf(draw, random.categorical(this.chances(unit)), from);
      drawLogDirichlet(
        row.map((value, to) => value + counts[to]),
        random,
        logs,
      );
      return Array.from(logs, Math.exp);
    });
    const means = this.meanRow(unit, from, counts);
    return estimatesOf(drawn).map((estimate, to) => ({ ...estimate, mean: means[to] }));
  }
}

const common = { needsData: true, revealsUnits: true, applies: isDirichlet } as const;

export const ownMatrix: View<{ id: string; counts: number[][]; matrix: Matrix<EstimateCell> }> = {
  ...common,
  id: 'own-matrix',
  title: TITLE,
  tab: 'unit',
  rank: 4,
  help: 'In this model each unit has a matrix of its own. The fewer moves it has made from a state, the more that row is its cluster’s.',
  listings: ['own-matrices'],

  compute(context, options) {
    const unit = Number(options.unit ?? 0);
    const own = new OwnMatrices(context);
    const random = Random.from(context.run.analysis.sampler.seed, STREAM, unit);
    const counts = own.counts(unit);
    return {
      id: context.run.ids[unit],
      counts,
      matrix: counts.map((row, from) => own.estimateRow(unit, from, row, random)),
    };
  },

  figure({ id, counts, matrix }, canvas) {
    const observed = counts.map((row) => {
      const total = sum(row);
      return row.map((count) => ({ value: total ? count / total : NaN, tip: `${count} of ${total} moves` }));
    });
    const estimated = matrix.map((row) =>
      row.map((cell) =>
        cell?.mean
          ? {
              value: cell.mean,
              low: cell.q025,
              high: cell.q975,
              tip: formatEstimate(cell, formatProbability),
            }
          : null,
      ),
    );
    const panels = [
      { title: 'Share of its moves', color: NEUTRAL_COLOR, matrix: observed },
      { title: 'Estimate', color: canvas.theme.text, matrix: estimated },
    ];
    const chart = {
      title: `Unit ${id}: its own transition matrix`,
      note: METHOD,
      max: 1,
      format: formatShort,
    };
    return stateBalloons(chart, panels, (balloon) => balloon, canvas);
  },

  table: ({ id, matrix }, labels) => ({
    ...matrixTable(`Unit ${id}: its own transition matrix`, [], [{ lead: [], matrix }], labels),
    note: METHOD,
  }),
};

export const ownMatrices: Listing = {
  ...common,
  id: 'own-matrices',
  title: 'Each unit’s own transition matrix',

  table(context) {
    const { states } = context.labels;
    const own = new OwnMatrices(context);
    function* rows(): Generator<Cell[]> {
      for (const [unit, id] of context.run.ids.entries()) {
        const counts = own.counts(unit);
        for (const { name, index: from } of states) {
          const means = own.meanRow(unit, from, counts[from]);
          yield [id, name, sum(counts[from]), ...states.map(({ index }) => means[index])];
        }
      }
    }
    return {
      columns: [
        ...['id', 'from', 'moves'].map((label) => ({ label })),
        ...states.map(({ name }) => ({ label: `to ${name}`, digits: 4 })),
      ],
      rows: { [Symbol.iterator]: rows },
    };
  },
};
