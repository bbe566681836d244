import type { Random } from '../../../../math/random';
import { LOG_TWO_PI } from '../../../../math/special';
import type { CellKernel, Cells } from '../../../../simd/cells';
import type { DensityBatch } from '../../../../simd/densities';
import type { Distribution } from '../distributions';
import { NO_SPREAD, rootOfSpread, type Spread } from '../own-spread';

export interface Grid {
  /** Nodes lie so many standard deviations apart, and no further than so much in the linear predictor. */
  sds: number;
  predictor: number;
  /** It ends where the integrand has fallen by so much in logs. */
  depth: number;
}

/** Its error in a unit's log likelihood is about 10⁻⁴ or less. */
export const FINE_GRID: Grid = { sds: 1.1, predictor: 1, depth: 9 };
/** About 10⁻², for a run that only informs a comparison. */
export const ROUGH_GRID: Grid = { sds: 1.6, predictor: 2, depth: 4 };

const MOST_NODES_OF_A_SIDE = 200;
/** The spacing across the wall that censored values make, in that across a normal peak. */
const WALL = 1.2;
const MOST_STEPS = 50;
/** The squared distance from the mode, in standard deviations, at which the grid may be laid. */
const NEAR_ENOUGH = 0.05;

/**
 * Integrates a unit's own level and slope out, by the trapezoid rule around their mode. On a smooth integrand its
 * error falls exponentially with the spacing, wherever the grid lies. So one node of a grid that is shifted at random
 * is a draw from their posterior, to the same accuracy.
 */
export class Quadrature {
  /** What `draw` drew. */
  readonly drawn = new Float64Array(2);
  /** Of each visit: its predictor without the deviations, and what each of two standard normal ones adds. */
  private readonly bases: Float64Array;
  private readonly firsts: Float64Array;
  private readonly seconds: Float64Array;
  private root = NO_SPREAD;
  private visits = 0;
  private constant = 0;
  private isQuadratic = false;
  private isLevelOnly = false;
  /** The mode, with the log integrand there and the Cholesky factor of its curvature. */
  private readonly mode = { first: 0, second: 0, height: 0 };
  private readonly factor = { ...NO_SPREAD };
  private readonly cells: Cells;
  private readonly batch: DensityBatch;
  private total = 0;
  /** The log likelihood by the level's deviation, where the distribution has a short way to it. */
  private byLevel?: ((shift: number) => number) | null;

  constructor(
    private readonly kernel: CellKernel,
    private readonly distribution: Distribution,
    private readonly grid: Grid,
  ) {
    const { cells } = kernel;
    this.cells = cells;
    this.batch = kernel.batch;
    this.bases = new Float64Array(cells.longest);
    this.firsts = new Float64Array(cells.longest);
    this.seconds = new Float64Array(cells.longest);
  }

  /** The kernel's curve and the distribution must be selected as well. */
  select(spread: Spread): void {
    this.root = rootOfSpread(spread);
  }

  logLikelihood(unit: number): number {
    this.load(unit);
    this.findMode();
    const { first, second } = this.factor;
    const logArea = this.isQuadratic ? -Math.log(first * second) : this.sumGrid();
    return this.constant + this.mode.height + logArea;
  }

  draw(unit: number, random: Random): Float64Array {
    const { drawn, root } = this;
    this.load(unit);
    this.findMode();
    if (this.isQuadratic) this.place(random.normal(), random.normal());
    else this.sumGrid(random);
    drawn[1] = root.between * drawn[0] + root.second * drawn[1];
    drawn[0] *= root.first;
    return drawn;
  }

  private load(unit: number): void {
    const { rows, stride, offsets, cellOf } = this.cells;
    const { distribution, root } = this;
    const { values, predictors } = this.batch;
    this.kernel.loadUnit(unit);
    this.visits = offsets[unit + 1] - offsets[unit];
    this.constant = 0;
    this.isQuadratic = true;
    this.isLevelOnly = root.second === 0;
    for (let i = 0; i < this.visits; i++) {
      const cell = cellOf[offsets[unit] + i];
      const own = (cell + 1) * stride - 4;
      this.bases[i] = predictors[i];
      this.firsts[i] = root.first * rows[own] + root.between * rows[own + 1];
      this.seconds[i] = root.second * rows[own + 1];
      this.isLevelOnly &&= rows[own] === 1;
      this.constant += distribution.constant(values[i]);
      this.isQuadratic &&= distribution.isQuadratic?.(values[i]) ?? false;
    }
  }

  private heightAt(first: number, second: number): number {
    const { bases, firsts, seconds, visits } = this;
    const { predictors, logs } = this.batch;
    for (let i = 0; i < visits; i++) predictors[i] = bases[i] + first * firsts[i] + second * seconds[i];
    this.distribution.score(this.batch, visits);
    let height = -(first * first + second * second) / 2;
    for (let i = 0; i < visits; i++) height += logs[i];
    return height;
  }

  /** By Newton's steps, halved until they gain. */
  private findMode(): void {
    const { mode, factor, firsts, seconds, visits } = this;
    const { slopes, curvatures } = this.batch;
    mode.first = 0;
    mode.second = 0;
    mode.height = this.heightAt(0, 0);
    for (let step = 0; step < MOST_STEPS; step++) {
      let alongFirst = -mode.first;
      let alongSecond = -mode.second;
      let first = 1;
      let between = 0;
      let second = 1;
      for (let i = 0; i < visits; i++) {
        alongFirst += slopes[i] * firsts[i];
        alongSecond += slopes[i] * seconds[i];
        first += curvatures[i] * firsts[i] * firsts[i];
        between += curvatures[i] * firsts[i] * seconds[i];
        second += curvatures[i] * seconds[i] * seconds[i];
      }
      factor.first = Math.sqrt(first);
      factor.between = between / factor.first;
      factor.second = Math.sqrt(Math.max(1, second - factor.between ** 2));
      const a = alongFirst / factor.first;
      const b = (alongSecond - factor.between * a) / factor.second;
      if (this.isQuadratic ? step > 0 : a * a + b * b < NEAR_ENOUGH) return;
      if (!this.ascend(a, b)) return;
    }
  }

  private ascend(a: number, b: number): boolean {
    const { mode, drawn } = this;
    for (let halvings = 0, length = 1; halvings < MOST_STEPS; halvings++, length /= 2) {
      this.place(length * a, length * b);
      const height = this.heightAt(drawn[0], drawn[1]);
      if (!(height >= mode.height)) continue;
      mode.first = drawn[0];
      mode.second = drawn[1];
      mode.height = height;
      return true;
    }
    return false;
  }

  /** Writes the point that lies so many standard deviations from the mode. */
  private place(a: number, b: number): void {
    const { mode, factor, drawn } = this;
    drawn[0] = mode.first + (a - (factor.between * b) / factor.second) / factor.first;
    drawn[1] = mode.second + b / factor.second;
  }

  /** In standard deviations, for a direction in which one of them is a step of `first` and `second`. */
  private spacing(first: number, second: number): number {
    const { grid, distribution } = this;
    let fastest = 0;
    let squares = 0;
    for (let i = 0; i < this.visits; i++) {
      const speed = Math.abs(first * this.firsts[i] + second * this.seconds[i]);
      fastest = Math.max(fastest, speed);
      squares += speed * speed;
    }
    // Values at a bound leave the mode flat, with a wall beside it.
    const limit = distribution.sd
      ? (WALL * grid.sds * distribution.sd) / Math.sqrt(squares)
      : (grid.predictor * (distribution.smoothness ?? 1)) / fastest;
    return Math.min(grid.sds, limit);
  }

  /** The log of the integral, in heights of the mode. With `random`, it leaves a node in `drawn`. */
  private sumGrid(random?: Random): number {
    const { mode, factor } = this;
    const along = this.spacing(1 / factor.first, 0) / factor.first;
    const first = mode.first + (random ? (random.uniform() - 0.5) * along : 0);
    this.total = 0;
    this.byLevel = this.isLevelOnly
      ? this.distribution.shifted?.(this.batch.values, this.bases, this.visits)
      : null;
    if (this.root.second === 0) {
      this.sumLine(first, 0, along, random);
      return Math.log(this.total * along) - LOG_TWO_PI / 2;
    }
    const lean = -factor.between / factor.first;
    const across = this.spacing(lean / factor.second, 1 / factor.second) / factor.second;
    const shift = random ? random.uniform() - 0.5 : 0;
    for (let side = 1; side >= -1; side -= 2)
      for (let line = side > 0 ? 0 : 1; line < MOST_NODES_OF_A_SIDE; line++) {
        const away = (side * line + shift) * across;
        if (this.sumLine(first + lean * away, mode.second + away, along, random) < -this.grid.depth) break;
      }
    return Math.log(this.total * along * across) - LOG_TWO_PI;
  }

  /** Walks out on both sides while the integrand matters or rises, and returns its greatest height. */
  private sumLine(middle: number, second: number, spacing: number, random?: Random): number {
    let top = -Infinity;
    for (let side = 1; side >= -1; side -= 2)
      for (let node = side > 0 ? 0 : 1; node < MOST_NODES_OF_A_SIDE; node++) {
        const first = middle + side * node * spacing;
        const { byLevel } = this;
        const reached = byLevel
          ? byLevel(first * this.root.first) - (first * first) / 2
          : this.heightAt(first, second);
        const height = reached - this.mode.height;
        const weight = Math.exp(height);
        this.total += weight;
        if (random && random.uniform() * this.total <= weight) {
          this.drawn[0] = first;
          this.drawn[1] = second;
        }
        if (!(height > top || height > -this.grid.depth)) break;
        top = Math.max(top, height);
      }
    return top;
  }
}
