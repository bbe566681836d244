import { range } from 'd3-array';
import type { CurvePanel } from '../../../../data/panel';
import { dot } from '../../../../math/linear-algebra';
import type { Random } from '../../../../math/random';
import type { Allocation, Move, Sweep } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { DensityBatch } from '../../../../simd/densities';
import { moveMaker, type Outcome, type OutcomeFit } from '../outcome';
import { climb, firstSteps, walk } from '../walk';
import { cellsOf, twinsOf, type Cells } from './cells';
import { Members } from './members';
import { NewtonBlock } from './newton';
import { OwnTerms } from './own-terms';
import { Quadrature, type Grid } from './quadrature';

/** Rows that are scored at once. They fit the fastest cache. */
const BATCH = 512;
const STEPS_OF_A_SHAPE = 2;

/** An outcome whose likelihood needs each visit: counts, scales, and normal values with a floor or a ceiling. */
export class RowFit implements OutcomeFit {
  readonly moves: Move[];
  private readonly cells: Cells;
  private readonly batch: DensityBatch;
  private readonly members: Members;
  private readonly blocks: NewtonBlock[];
  private readonly quadrature: Quadrature;
  private readonly own: OwnTerms | null;
  private readonly clusters: number;
  private readonly curve: Float64Array;
  /** One number for each cell. */
  private readonly ofCell: Float64Array;
  private twins?: Int32Array;

  constructor(
    panel: CurvePanel,
    private readonly outcome: Outcome,
    grid: Grid,
  ) {
    const { spec, basis, coefficients, distribution, spread } = outcome;
    this.clusters = coefficients.clusters;
    this.cells = cellsOf(panel, outcome);
    this.batch = new DensityBatch(Math.max(BATCH, this.cells.longest), spec.values.length);
    this.members = new Members(outcome, this.cells, this.batch);
    this.quadrature = new Quadrature(this.cells, distribution, this.batch, grid);
    this.curve = new Float64Array(basis.width);
    this.ofCell = new Float64Array(this.cells.count);
    const owners = [
      ...(basis.own > 0 ? range(this.clusters) : []),
      ...(basis.width > basis.own ? [undefined] : []),
    ];
    this.blocks = owners.map((cluster) => new NewtonBlock(coefficients, this.members, cluster));
    const own = spread && new OwnTerms(outcome, spread, this.cells, this.members);
    this.own = own;

    const move = moveMaker(spec, (state, sweep) => this.prepare(state, sweep));
    this.moves = [
      move('Curves', (state, sweep, name) => {
        for (const block of this.blocks)
          block.step(state, sweep.random, tallyOf(sweep, name), sweep.adapting);
      }),
      ...distribution.shapes.map(([name, block]) =>
        move(
          name,
          (state, sweep, whole) => walk(whole, state, block, this.members, sweep, STEPS_OF_A_SHAPE),
          firstSteps(block),
        ),
      ),
    ];
    if (own)
      this.moves.push(
        move('Curves against own terms', (state, sweep) => own.recentre(state, sweep)),
        move('Spread of own terms', (state, sweep) => own.drawSpread(state, sweep)),
        move(
          'Stretch of own terms',
          (...given) => own.stretch(...given),
          firstSteps({ directions: spread.size }),
        ),
      );
  }

  addLogLikelihoods(state: Float64Array, into: Float64Array): void {
    for (let k = 0; k < this.clusters; k++) {
      this.select(state, k);
      if (this.own) this.addIntegrals(k, into);
      else this.addCells(k, into);
    }
  }

  start(state: Float64Array, { clusterOf }: Allocation): void {
    const { members, outcome } = this;
    outcome.reset(state);
    members.gather(clusterOf, this.own?.deviations.fill(0));
    for (const block of this.blocks) block.climb(state);
    for (const [, block] of outcome.distribution.shapes) climb(state, block, members);
    for (const block of this.blocks) block.climb(state);
  }

  drawOwn(state: Float64Array, cluster: number, unit: number, random: Random): ArrayLike<number> {
    if (!this.own) return [0, 0];
    const { offsets, cellOf } = this.cells;
    this.select(state, cluster, cellOf.subarray(offsets[unit], offsets[unit + 1]));
    return this.quadrature.draw(unit, this.ofCell, random).slice();
  }

  /** Writes a cluster's predictor of some cells, or of all. */
  private select(state: Float64Array, cluster: number, only?: Int32Array): void {
    const { curve, ofCell, outcome } = this;
    const { rows, stride, count } = this.cells;
    const { origin } = outcome.coefficients;
    outcome.coefficients.read(state, cluster, curve);
    outcome.distribution.select(state, cluster);
    this.quadrature.select(outcome.spreadOf(state, cluster));
    for (let i = 0, end = only ? only.length : count; i < end; i++) {
      const cell = only ? only[i] : i;
      ofCell[cell] =
        origin + rows[(cell + 1) * stride - 2] + dot(rows, cell * stride, curve, 0, curve.length);
    }
  }

  private addCells(cluster: number, into: Float64Array): void {
    const { batch, ofCell, clusters } = this;
    const { rows, stride, count, offsets, cellOf } = this.cells;
    const { values, predictors, logs } = batch;
    const { distribution } = this.outcome;
    for (let first = 0; first < count; first += batch.capacity) {
      const size = Math.min(batch.capacity, count - first);
      for (let i = 0; i < size; i++) {
        values[i] = rows[(first + i + 1) * stride - 1];
        predictors[i] = ofCell[first + i];
      }
      distribution.score(batch, size);
      for (let i = 0; i < size; i++) ofCell[first + i] = logs[i] + distribution.constant(values[i]);
    }
    for (let unit = 0, visit = 0; unit < offsets.length - 1; unit++) {
      let total = 0;
      for (const end = offsets[unit + 1]; visit < end; visit++) total += ofCell[cellOf[visit]];
      into[unit * clusters + cluster] += total;
    }
  }

  private addIntegrals(cluster: number, into: Float64Array): void {
    this.twins ??= twinsOf(this.cells);
    const { twins } = this;
    const logs = new Float64Array(twins.length);
    for (let unit = 0; unit < twins.length; unit++) {
      logs[unit] = twins[unit] < unit ? logs[twins[unit]] : this.quadrature.logLikelihood(unit, this.ofCell);
      into[unit * this.clusters + cluster] += logs[unit];
    }
  }

  private prepare(state: Float64Array, { allocation: { clusterOf }, random }: Sweep): void {
    const deviations = this.own?.deviations;
    for (let k = 0; deviations && k < this.clusters; k++) {
      this.select(state, k);
      for (let unit = 0; unit < clusterOf.length; unit++)
        if (clusterOf[unit] === k) deviations.set(this.quadrature.draw(unit, this.ofCell, random), 2 * unit);
    }
    this.members.gather(clusterOf, deviations);
  }
}
