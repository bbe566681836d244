import type { SeriesPanel } from '../../../../data/panel';
import type { Points } from '../../../../math/k-means';
import { dot } from '../../../../math/linear-algebra';
import { addRow } from '../../../../math/moments';
import type { Random } from '../../../../math/random';
import type { Setup } from '../../../../models/definition';
import type { Allocation, Randomness } from '../../../../models/model';
import { SeriesModel } from '../series-model';
import { residualSketch } from '../sketch';
import { RegimeOrder } from './order';
import { REGIME_AXIS, RegimePaths } from './paths';

/** At the start, each regime lies this many residual standard deviations from its cluster's regression. */
const STARTING_GAP = 0.6;

/** Regime switching within clusters (Frühwirth-Schnatter & Kaufmann 2004, eq. 31). */
export class Switching extends SeriesModel {
  readonly paths: RegimePaths;
  private readonly order: RegimeOrder;
  /** Rows × width. Which regime a row is in changes with every sweep, so its unit's moments are not enough. */
  private readonly rows: Float64Array;
  /** Each row's place on the calendar. */
  private readonly periods: Int32Array;
  /** Clusters × periods. */
  private readonly logOdds: Float64Array;

  constructor(setup: Setup<SeriesPanel>) {
    super(setup, REGIME_AXIS);
    const { design, panel, clusters } = this;
    const { width, offsets, positions } = design;
    this.paths = new RegimePaths(setup);
    this.order = new RegimeOrder(design.terms, setup.analysis, clusters, this.coefficients, this.paths);
    this.blocks.push(this.paths, this.order);
    this.logOdds = new Float64Array(this.paths.path.size);
    this.rows = new Float64Array(positions.length * width);
    this.periods = new Int32Array(positions.length);
    for (let unit = 0; unit < panel.units; unit++)
      for (let row = offsets[unit]; row < offsets[unit + 1]; row++) {
        design.read(row, design.pilot, this.rows.subarray(row * width));
        this.periods[row] = design.periodAt(unit, positions[row]);
      }
  }

  /** Along the cluster's path. `contrasts` must be those of the state. */
  private squaresOf(state: Float64Array, unit: number, cluster: number): number {
    const { rows, periods, contrasts } = this;
    const { width, offsets } = this.design;
    const path = this.paths.path.at(cluster);
    let sum = 0;
    for (let row = offsets[unit]; row < offsets[unit + 1]; row++) {
      const group = 2 * cluster + ((state[path + periods[row]] + 0.5) | 0);
      const residual = dot(rows, row * width, contrasts, group * width, width);
      sum += residual * residual;
    }
    return sum;
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    this.coefficients.contrasts(state, this.contrasts);
    for (let unit = 0, at = 0; unit < this.panel.units; unit++)
      for (let k = 0; k < this.clusters; k++) into[at++] = this.squaresOf(state, unit, k);
    this.errors.logDensities(state, into);
  }

  update(state: Float64Array, { clusterOf }: Allocation, step: Randomness): void {
    this.drawErrors(state, clusterOf, step);
    this.drawRegimes(state, clusterOf, step.random);
    this.conditionCoefficients(state, clusterOf);
    this.order.draw(state, step);
  }

  private drawErrors(state: Float64Array, clusterOf: Uint8Array, step: Randomness): void {
    this.coefficients.contrasts(state, this.contrasts);
    for (let unit = 0; unit < clusterOf.length; unit++)
      this.squares[unit] = this.squaresOf(state, unit, clusterOf[unit]);
    this.errors.update(state, clusterOf, this.squares, step);
  }

  private drawRegimes(state: Float64Array, clusterOf: Uint8Array, random: Random): void {
    const { rows, periods, contrasts, logOdds, paths } = this;
    const { width, offsets } = this.design;
    logOdds.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const k = clusterOf[unit];
      const weight = this.errors.precisions[unit] / 2;
      for (let row = offsets[unit]; row < offsets[unit + 1]; row++) {
        const low = dot(rows, row * width, contrasts, 2 * k * width, width);
        const high = dot(rows, row * width, contrasts, (2 * k + 1) * width, width);
        logOdds[k * paths.length + periods[row]] += weight * (low * low - high * high);
      }
    }
    for (let k = 0; k < this.clusters; k++) {
      paths.drawPath(state, k, logOdds, random);
      paths.drawMoves(state, k, random);
    }
  }

  private conditionCoefficients(state: Float64Array, clusterOf: Uint8Array): void {
    const { rows, periods } = this;
    const { width, offsets, stride } = this.design;
    const sums = this.coefficients.moments.fill(0);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      const k = clusterOf[unit];
      const path = this.paths.path.at(k);
      for (let row = offsets[unit]; row < offsets[unit + 1]; row++) {
        const group = 2 * k + (state[path + periods[row]] | 0);
        addRow(rows, row * width, width, this.errors.precisions[unit], sums, group * stride);
      }
    }
    this.coefficients.condition();
  }

  /** Random paths give each cluster its plain regression, from which the two regimes are then pushed apart. */
  protected prepareStart(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    const { coefficients, design, order } = this;
    this.paths.start(state, random);
    this.drawErrors(state, clusterOf, { random });
    this.conditionCoefficients(state, clusterOf);
    const bySlot = coefficients.of(state);
    const gap = STARTING_GAP * Math.sqrt(this.errors.of(state, 0) / (design.meanSquare(order.term) || 1));
    for (let k = 0; k < this.clusters; k++)
      design.terms.forEach((_, j) => {
        const [low, high] = [0, 1].map((regime) => coefficients.slotOf(2 * k + regime, j));
        const middle = (coefficients.mean[low] + coefficients.mean[high]) / 2;
        bySlot[low] = middle - (j === order.term ? gap : 0);
        bySlot[high] = middle + (j === order.term ? gap : 0);
      });
  }

  drawUnit(
    state: Float64Array,
    unit: number | null,
    cluster: number,
    random: Random,
    into: Float64Array,
  ): number {
    const { coefficients, design, errors } = this;
    for (let regime = 0; regime < 2; regime++)
      coefficients.ofGroup(state, 2 * cluster + regime, into, regime * design.terms.length);
    if (unit === null) return 1 / errors.drawPrecision(state, cluster, 0, 0, random);
    coefficients.contrasts(state, this.contrasts);
    return (
      1 /
      errors.drawPrecision(state, cluster, design.counts[unit], this.squaresOf(state, unit, cluster), random)
    );
  }

  override regimeAt(
    state: Float64Array,
    cluster: number,
    period: number,
    before: number,
    random: Random,
  ): number {
    const { paths } = this;
    return period < paths.length
      ? paths.regime(state, cluster, period)
      : paths.drawNext(state, cluster, before, random);
  }

  override sketch(): Points {
    return residualSketch(this.design);
  }
}
