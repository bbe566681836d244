import { sum } from 'd3-array';
import type { CurvePanel } from '../../../../data/panel';
import { dot } from '../../../../math/linear-algebra';
import { triangle } from '../../../../math/moments';
import type { Random } from '../../../../math/random';
import type { Allocation, Move } from '../../../../models/model';
import { CurveKernel, type Products } from '../../../../simd/curves';
import { simdOr } from '../../../../simd/workspace';
import type { Normal } from '../distributions';
import { moveMaker, type Outcome, type OutcomeFit } from '../outcome';
import { drawPair } from '../own-spread';
import { climb, firstSteps, ownersOf, walk, type Evidence, type Walkable } from '../walk';
import { DesignView } from './design-view';
import { Groups } from './groups';
import { productsOf } from './products';

/** What is kept of each group's residuals: their squares, and three sums of their products with the own terms. */
const RESIDUAL = 4;
/** Steps of a walk cost little where so many units share a design. */
const WELL_SHARED = { units: 20, rounds: 3 };

/** A normal outcome without a floor or a ceiling. The units' own deviations are always integrated out. */
export class NormalFit implements OutcomeFit {
  readonly moves: Move[];
  private readonly products: Products;
  private readonly groups: Groups;
  /** Of the groups' designs, and of the units'. */
  private readonly view: DesignView;
  private readonly unitView: DesignView;
  private readonly kernel: CurveKernel | null;
  private readonly residuals: Float64Array;
  private readonly clusters: number;

  constructor(
    panel: CurvePanel,
    private readonly outcome: Outcome,
    private readonly normal: Normal,
  ) {
    this.clusters = outcome.coefficients.clusters;
    const products = productsOf(panel, outcome);
    this.kernel = simdOr(
      () => new CurveKernel(products, this.clusters, outcome.spread !== null),
      () => null,
    );
    this.products = this.kernel?.products ?? products;
    this.groups = new Groups(this.products, this.clusters, outcome.spread !== null);
    this.view = new DesignView(outcome, normal, this.groups.shared);
    this.unitView = new DesignView(outcome, normal, this.products);
    this.residuals = new Float64Array(this.groups.designOf.length * RESIDUAL);

    const move = moveMaker(outcome.spec, (_, { allocation }) => this.groups.gather(allocation.clusterOf));
    const rounds = panel.units >= WELL_SHARED.units * this.products.designCount ? WELL_SHARED.rounds : 1;
    const walking = (name: string, block: Walkable): Move =>
      move(
        name,
        (state, sweep, own) => walk(own, state, block, this.evidence(state, block), sweep, rounds),
        firstSteps(block),
      );
    const scatter = outcome.spread
      ? [walking('Error variance', normal.variances), walking('Spread of own terms', outcome.spread)]
      : [move('Error variance', (state, { random }) => this.drawVariances(state, random))];
    this.moves = [move('Curves', (state, { random }) => this.drawCurves(state, random)), ...scatter];
  }

  logLikelihoods(state: Float64Array): Float64Array {
    const { clusters, kernel } = this;
    if (kernel) return kernel.logDensities((k) => this.select(state, k));
    const units = this.products.designOf.length;
    const scores = new Float64Array(units * clusters);
    for (let k = 0; k < clusters; k++) {
      const view = this.select(state, k);
      for (let unit = 0; unit < units; unit++) scores[unit * clusters + k] = view.logDensity(unit);
    }
    return scores;
  }

  start(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    const { spread } = this.outcome;
    this.groups.gather(clusterOf);
    this.outcome.reset(state);
    for (let round = 0; round < 2; round++) {
      this.drawCurves(state, random);
      if (!spread) this.drawVariances(state, random);
      else
        for (const block of [this.normal.variances, spread]) climb(state, block, this.evidence(state, block));
    }
  }

  drawOwn(state: Float64Array, cluster: number, unit: number, random: Random): number[] {
    const view = this.select(state, cluster);
    const [withFirst, withSecond] = view.applyUnit(unit);
    const { first, between, second } = view.shrinkage;
    const [a, b] = drawPair(view.shrinkage, random).map((noise) => noise * Math.sqrt(view.variance));
    return [first * withFirst + between * withSecond + a, between * withFirst + second * withSecond + b];
  }

  private select(state: Float64Array, cluster: number): DesignView {
    this.unitView.selectCurve(state, cluster);
    this.unitView.selectScatter(state, cluster);
    return this.unitView;
  }

  /** All clusters' and the pooled coefficients in one block, by generalised least squares. */
  private drawCurves(state: Float64Array, random: Random): void {
    const { coefficients, basis } = this.outcome;
    const { size } = coefficients;
    const precision = coefficients.prior.precision.slice();
    const pull = coefficients.prior.pull.slice();
    const moments = new Float64Array(triangle(basis.width + 1));
    for (let k = 0; k < this.clusters; k++) {
      this.weighMembers(state, k, moments.fill(0));
      for (let i = 0; i < basis.width; i++) {
        const row = coefficients.placeOf(k, i);
        pull[row] += moments[triangle(basis.width) + i] / this.view.variance;
        for (let j = 0; j <= i; j++)
          precision[row * size + coefficients.placeOf(k, j)] += moments[triangle(i) + j] / this.view.variance;
      }
    }
    coefficients.draw(state, { precision, pull }, random);
  }

  /** Adds the products of a cluster's terms and values, less what its members' own deviations account for. */
  private weighMembers(state: Float64Array, cluster: number, moments: Float64Array): void {
    const { view, groups } = this;
    const { designs, designWidth, valueWidth } = groups.shared;
    const { width } = this.outcome.basis;
    const { sums } = groups;
    const last = triangle(width);
    view.selectScatter(state, cluster);
    for (let group = groups.starts[cluster]; group < groups.starts[cluster + 1]; group++) {
      const design = groups.designOf[group] * designWidth;
      const from = group * groups.width;
      const members = sums[from + valueWidth];
      for (let m = 0; m < last; m++) moments[m] += members * designs[design + 1 + m];
      for (let i = 0; i < width; i++) moments[last + i] += sums[from + i];
      if (!this.outcome.spread) continue;
      view.applyScatter(groups.designOf[group]);
      const { first, between, second } = view.shrinkage;
      const firstRow = design + view.firstRow;
      const secondRow = design + view.secondRow;
      for (let i = 0, m = 0; i < width; i++) {
        const a = first * designs[firstRow + i] + between * designs[secondRow + i];
        const b = between * designs[firstRow + i] + second * designs[secondRow + i];
        moments[last + i] -= a * sums[from + width] + b * sums[from + width + 1];
        for (let j = 0; j <= i; j++)
          moments[m++] -= members * (a * designs[firstRow + j] + b * designs[secondRow + j]);
      }
    }
  }

  /** Writes the residuals of a cluster's groups, and returns their sum of squares. */
  private findResiduals(state: Float64Array, cluster: number): number {
    const { view, groups, residuals } = this;
    const { sums } = groups;
    const { width } = this.outcome.basis;
    let total = 0;
    view.selectCurve(state, cluster);
    for (let group = groups.starts[cluster]; group < groups.starts[cluster + 1]; group++) {
      view.applyCurve(groups.designOf[group]);
      const { curveFirst, curveSecond } = view;
      const own = group * groups.width + width;
      const members = sums[own + 3];
      const at = group * RESIDUAL;
      residuals[at] =
        sums[own + 2] - 2 * dot(sums, own - width, view.curve, 0, width) + members * view.curveSquares;
      residuals[at + 1] = sums[own + 4] + curveFirst * (members * curveFirst - 2 * sums[own]);
      residuals[at + 2] =
        sums[own + 5] + curveFirst * (members * curveSecond - sums[own + 1]) - curveSecond * sums[own];
      residuals[at + 3] = sums[own + 6] + curveSecond * (members * curveSecond - 2 * sums[own + 1]);
      total += residuals[at];
    }
    return Math.max(0, total);
  }

  private drawVariances(state: Float64Array, random: Random): void {
    const { variances } = this.normal;
    const { visits } = this.groups;
    const squares = visits.map((_, k) => this.findResiduals(state, k));
    const all = variances.field.of(state);
    if (ownersOf(variances) === 1) all[0] = variances.draw(random, sum(visits), sum(squares));
    else for (let k = 0; k < this.clusters; k++) all[k] = variances.draw(random, visits[k], squares[k]);
  }

  /** For a block of the scatter, while the curves stay as they are in `fixed`. */
  private evidence(fixed: Float64Array, block: Walkable): Evidence {
    for (let k = 0; k < this.clusters; k++) this.findResiduals(fixed, k);
    const sizes = block === this.outcome.spread ? this.groups.members : this.groups.visits;
    return {
      size: (cluster) => (cluster === undefined ? sum(sizes) : sizes[cluster]),
      logLikelihood: (state, cluster) =>
        cluster === undefined
          ? sum(sizes, (_, k) => this.ofMembers(state, k))
          : this.ofMembers(state, cluster),
    };
  }

  private ofMembers(state: Float64Array, cluster: number): number {
    const { view, groups, residuals } = this;
    const { shrinkage } = view;
    let peaks = 0;
    let squares = 0;
    view.selectScatter(state, cluster);
    for (let group = groups.starts[cluster]; group < groups.starts[cluster + 1]; group++) {
      view.applyScatter(groups.designOf[group]);
      const at = group * RESIDUAL;
      peaks += groups.sums[group * groups.width + this.products.valueWidth] * view.logPeak;
      squares += residuals[at] - shrinkage.first * residuals[at + 1];
      squares -= 2 * shrinkage.between * residuals[at + 2] + shrinkage.second * residuals[at + 3];
    }
    // A sum skips NaN, which would let a covariance that has collapsed pass as a good one.
    return Number.isNaN(peaks + squares) ? -Infinity : peaks - squares / (2 * view.variance);
  }
}
