import type { CompleteAnalysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';
import { dot } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import type { Setup } from '../../../models/definition';
import { COMMON } from '../../../models/field';
import type { Allocation, Block, Model, Move, Randomness } from '../../../models/model';
import type { StateLayout } from '../../../models/state-layout';
import { designCautions } from './cautions';
import { Coefficients } from './coefficients';
import { Design } from './design';
import { ErrorVariances } from './error-variances';
import { Rebalancing } from './rebalancing';
import { coefficientSketch } from './sketch';

/** A cluster with fewer expected members than this shows only its prior. */
const EMPTY = 0.5;
const STARTING_SWEEPS = 4;

/** What the three models share. A state holds the coefficients, the error variances, and then what a model adds. */
export abstract class SeriesModel implements Model<SeriesPanel> {
  readonly panel: SeriesPanel;
  readonly clusters: number;
  readonly design: Design;
  readonly coefficients: Coefficients;
  readonly errors: ErrorVariances;
  readonly observations: number;
  readonly blocks: Block[];
  readonly moves: Move[] = [
    {
      name: 'Coefficients and variances',
      stage: 'conditional',
      run: (state, sweep) => this.update(state, sweep.allocation, sweep),
    },
  ];

  /** Groups × the design's width, for `Coefficients.contrasts`. */
  protected readonly contrasts: Float64Array;
  /** Each unit's residual sum of squares in its own cluster. */
  protected readonly squares: Float64Array;
  private readonly analysis: CompleteAnalysis;
  private readonly layout: StateLayout;

  constructor(setup: Setup<SeriesPanel>, regimes = COMMON) {
    const { panel, analysis, layout } = setup;
    this.panel = panel;
    this.analysis = analysis;
    this.layout = layout;
    this.clusters = setup.labelSets[0].clusters;
    this.design = new Design(panel, analysis);
    this.coefficients = new Coefficients(setup, this.design, regimes);
    this.errors = new ErrorVariances(setup, this.design.counts);
    this.blocks = [this.coefficients, this.errors];
    this.observations = this.design.positions.length;
    this.contrasts = new Float64Array(this.coefficients.groups * this.design.width);
    this.squares = new Float64Array(panel.units);
    const sizes = layout.field('size');
    if (sizes && this.clusters > 1 && regimes === COMMON)
      this.moves.push(new Rebalancing(sizes, this.coefficients, panel.units));
  }

  abstract logLikelihoods(state: Float64Array, into: Float64Array): void;
  abstract update(state: Float64Array, allocation: Allocation, step: Randomness): void;

  /**
   * Draws what is hidden in a unit of this cluster. Writes its coefficients of the centred terms, regimes × terms,
   * and returns its error variance. Without a unit, it draws a new member.
   */
  abstract drawUnit(
    state: Float64Array,
    unit: number | null,
    cluster: number,
    random: Random,
    into: Float64Array,
  ): number;

  /** A cluster's regime in a period. Past the calendar's end it is drawn, given the regime `before`. */
  regimeAt(
    _state: Float64Array,
    _cluster: number,
    _period: number,
    _before: number,
    _random: Random,
  ): number {
    return 0;
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    this.coefficients.setToPilot(state);
    this.errors.start(state, this.design.meanSquare(this.design.width - 1));
    this.prepareStart(state, allocation, random);
    for (let sweep = 0; sweep < STARTING_SWEEPS; sweep++) this.update(state, allocation, { random });
  }

  /** Fills in the rest of a state whose coefficients and variances are those of the pilot fit. */
  protected abstract prepareStart(state: Float64Array, allocation: Allocation, random: Random): void;

  priorOnly([probabilities]: Float32Array[]): number[] {
    const members = new Float64Array(this.clusters);
    for (let at = 0; at < probabilities.length; at++) members[at % this.clusters] += probabilities[at];
    // Membership's own parameters come first, and the data bears on those.
    const { firstParameter } = this.coefficients.ownField;
    return this.layout.parameters.flatMap(({ cluster }, p) =>
      p >= firstParameter && cluster && members[cluster - 1] < EMPTY ? [p] : [],
    );
  }

  cautions(): string[] {
    return designCautions(this.design, this.analysis);
  }

  sketch(): Points {
    return coefficientSketch(this.design, this.coefficients.own, this.errors.size > 1);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): SeriesPanel {
    const { design, panel } = this;
    const terms = design.terms.length;
    const values = panel.values.slice();
    const row = new Float64Array(terms);
    const own = new Float64Array(this.coefficients.regimes * terms);
    for (let unit = 0; unit < panel.units; unit++) {
      const sd = Math.sqrt(this.drawUnit(state, null, clusterOf[unit], random, own));
      for (const position of design.positions.subarray(design.offsets[unit], design.offsets[unit + 1])) {
        const regime = this.regimeAt(state, clusterOf[unit], design.periodAt(unit, position), 0, random);
        design.readTerms(position, row, values);
        values[position] = design.level + dot(row, 0, own, regime * terms, terms) + sd * random.normal();
      }
    }
    return { ...panel, values };
  }
}
