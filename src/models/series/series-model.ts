import type { ParameterName } from '../../analysis/result';
import type { CompleteAnalysis } from '../../analysis/schema';
import type { SeriesPanel } from '../../data/panel';
import type { Points } from '../../math/k-means';
import type { Random } from '../../math/random';
import { exchangeableLabels, span } from '../labels';
import type { Mixture } from '../mixture';
import type { Allocation, Block, Domain, LabelSet, Model, Step } from '../model';
import { Coefficients } from './coefficients';
import { Design } from './design';
import { ErrorVariances } from './error-variances';
import { dot } from './moments';
import { Rebalancing, REBALANCING_TUNING } from './rebalancing';
import { coefficientSketch } from './sketch';
import { designCautions } from './cautions';

/** A cluster with fewer expected members than this shows only its prior. */
const EMPTY = 0.5;
const STARTING_SWEEPS = 4;

/** What a model adds to the coefficients and variances. It finds its own place in a state. */
export interface Part extends Pick<Block, 'domains' | 'parameters' | 'drawPrior' | 'logPrior'> {
  readonly size: number;
  report(state: Float64Array, into: Float64Array, at: number): void;
  permute(state: Float64Array, order: ArrayLike<number>): void;
}

/** What the three models share. A state holds the coefficients, the error variances, and then what a model adds. */
export abstract class SeriesModel implements Model<SeriesPanel> {
  readonly design: Design;
  readonly coefficients: Coefficients;
  readonly errors: ErrorVariances;
  readonly labelSets: LabelSet[];
  readonly observations: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly initialTuning = Float64Array.from(REBALANCING_TUNING);
  stateSize: number;

  /** Groups × the design's width, for `Coefficients.contrasts`. */
  protected readonly contrasts: Float64Array;
  /** Each unit's residual sum of squares in its own cluster. */
  protected readonly squares: Float64Array;
  private readonly rebalancing?: Rebalancing;
  private part?: Part;

  constructor(
    readonly panel: SeriesPanel,
    private readonly analysis: CompleteAnalysis,
    readonly clusters: number,
    regimes = 1,
  ) {
    const design = (this.design = new Design(panel, analysis));
    const coefficients = (this.coefficients = new Coefficients(design, analysis.prior, clusters, regimes));
    const errors = (this.errors = new ErrorVariances(analysis, clusters, design.counts, coefficients.size));
    this.labelSets = [exchangeableLabels(clusters)];
    this.observations = design.positions.length;
    this.stateSize = coefficients.size + errors.size;
    this.domains = [
      { kind: 'real', at: span(0, coefficients.size) },
      { kind: 'positive', at: span(errors.offset, errors.size) },
    ];
    this.parameters = [...coefficients.parameters, ...errors.parameters];
    this.contrasts = new Float64Array(coefficients.groups * design.width);
    this.squares = new Float64Array(panel.units);
    if (clusters > 1 && regimes === 1 && !panel.covariates)
      this.rebalancing = new Rebalancing(coefficients, panel.units, clusters);
  }

  protected add<P extends Part>(part: P): P {
    this.stateSize += part.size;
    this.domains.push(...part.domains);
    this.parameters.push(...part.parameters);
    return (this.part = part);
  }

  abstract logLikelihoods(state: Float64Array, into: Float64Array): void;
  abstract update(state: Float64Array, allocation: Allocation, step: Pick<Step, 'random'>): void;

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

  updateWhole(whole: Mixture, state: Float64Array, logLikelihood: number, step: Step): void {
    this.rebalancing?.move(whole, state, logLikelihood, step);
  }

  report(state: Float64Array, into: Float64Array): void {
    const { offset, size } = this.errors;
    this.coefficients.report(state, into);
    for (let at = offset; at < offset + size; at++) into[at] = state[at];
    this.part?.report(state, into, offset + size);
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    this.coefficients.setToPilot(state);
    this.errors.start(state, this.design.meanSquare(this.design.width - 1));
    this.prepareStart(state, allocation, random);
    for (let sweep = 0; sweep < STARTING_SWEEPS; sweep++) this.update(state, allocation, { random });
  }

  /** Fills in the rest of a state whose coefficients and variances are those of the pilot fit. */
  protected abstract prepareStart(state: Float64Array, allocation: Allocation, random: Random): void;

  permute(state: Float64Array, _set: number, order: ArrayLike<number>): void {
    this.coefficients.permute(state, order);
    this.errors.permute(state, order);
    this.part?.permute(state, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.coefficients.drawPrior(state, random);
    this.errors.drawPrior(state, random);
    this.part?.drawPrior(state, random);
  }

  logPrior(state: Float64Array): number {
    return (
      this.coefficients.logPrior(state) + this.errors.logPrior(state) + (this.part?.logPrior(state) ?? 0)
    );
  }

  priorOnly([probabilities]: Float32Array[]): number[] {
    const members = new Float64Array(this.clusters);
    for (let at = 0; at < probabilities.length; at++) members[at % this.clusters] += probabilities[at];
    return this.parameters.flatMap(({ cluster }, p) => (cluster && members[cluster - 1] < EMPTY ? [p] : []));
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
