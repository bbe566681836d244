import { range } from 'd3-array';
import type { CurvePanel } from '../../../../data/panel';
import type { Random } from '../../../../math/random';
import type { Allocation, Move, Sweep } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { CellKernel } from '../../../../simd/cells';
import { moveMaker, type Outcome, type OutcomeFit } from '../outcome';
import { climb, firstSteps, walk } from '../walk';
import { cellsOf, twinsOf } from './cells';
import { Members } from './members';
import { NewtonBlock } from './newton';
import { OwnTerms } from './own-terms';
import { Quadrature, type Grid } from './quadrature';

const STEPS_OF_A_SHAPE = 2;

/** An outcome whose likelihood needs each visit: counts, scales, and normal values with a floor or a ceiling. */
export class RowFit implements OutcomeFit {
  readonly moves: Move[];
  private readonly kernel: CellKernel;
  private readonly members: Members;
  private readonly blocks: NewtonBlock[];
  private readonly quadrature: Quadrature;
  private readonly own: OwnTerms | null;
  private readonly clusters: number;
  private twins?: Int32Array;

  constructor(
    panel: CurvePanel,
    private readonly outcome: Outcome,
    grid: Grid,
  ) {
    const { spec, basis, coefficients, distribution, spread } = outcome;
    this.clusters = coefficients.clusters;
    const cells = cellsOf(panel, outcome);
    const listed = Math.min(cells.cellOf.length, spread ? Infinity : cells.count * this.clusters);
    const sizes = { clusters: this.clusters, listed, categories: spec.values.length };
    this.kernel = new CellKernel(cells, sizes, coefficients.origin, distribution);
    this.members = new Members(outcome, this.kernel);
    this.quadrature = new Quadrature(this.kernel, distribution, grid);
    const owners = [
      ...(basis.own > 0 ? range(this.clusters) : []),
      ...(basis.width > basis.own ? [undefined] : []),
    ];
    this.blocks = owners.map((cluster) => new NewtonBlock(coefficients, this.members, cluster));
    const own = spread && new OwnTerms(outcome, spread, this.kernel.cells, this.members);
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

  logLikelihoods(state: Float64Array): Float64Array {
    if (this.own) this.integrateUnits(state);
    else this.kernel.scoreUnits((k) => this.select(state, k));
    return this.kernel.scores;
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
    this.select(state, cluster);
    return this.quadrature.draw(unit, random).slice();
  }

  private select(state: Float64Array, cluster: number): void {
    const { outcome } = this;
    outcome.coefficients.read(state, cluster, this.kernel.curve);
    outcome.distribution.select(state, cluster);
    if (this.own) this.quadrature.select(outcome.spreadOf(state, cluster));
  }

  private integrateUnits(state: Float64Array): void {
    this.twins ??= twinsOf(this.kernel.cells);
    const { twins, clusters } = this;
    const { scores } = this.kernel;
    for (let k = 0; k < clusters; k++) {
      this.select(state, k);
      for (let unit = 0; unit < twins.length; unit++)
        scores[unit * clusters + k] =
          twins[unit] < unit ? scores[twins[unit] * clusters + k] : this.quadrature.logLikelihood(unit);
    }
  }

  private prepare(state: Float64Array, { allocation: { clusterOf }, random }: Sweep): void {
    const deviations = this.own?.deviations;
    for (let k = 0; deviations && k < this.clusters; k++) {
      this.select(state, k);
      for (let unit = 0; unit < clusterOf.length; unit++)
        if (clusterOf[unit] === k) deviations.set(this.quadrature.draw(unit, random), 2 * unit);
    }
    this.members.gather(clusterOf, deviations);
  }
}
