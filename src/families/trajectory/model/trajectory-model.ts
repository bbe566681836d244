import { sum } from 'd3-array';
import type { CurvePanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';
import type { Random } from '../../../math/random';
import type { Setup } from '../../../models/definition';
import type { Allocation, Block, Model, Move } from '../../../models/model';
import type { Phrase } from '../../../text/phrase';
import { separationCautions } from './cautions';
import { isCensored, outcomeSpecs } from '../outcomes';
import { Basis } from './basis';
import { judgeContinuum, type Continuum } from './continuum/judge';
import { continuumCautions } from '../continuum-words';
import { Normal } from './distributions';
import { leapsOf } from './leap';
import { NormalFit } from './normal/normal-fit';
import { Outcome, type OutcomeFit } from './outcome';
import { FINE_GRID, ROUGH_GRID, type Grid } from './rows/quadrature';
import { RowFit } from './rows/row-fit';
import { sketchCurves } from './sketch';

function fitOf(panel: CurvePanel, outcome: Outcome, grid: Grid): OutcomeFit {
  const { distribution, spec } = outcome;
  const isPlainNormal = distribution instanceof Normal && !isCensored(spec);
  return isPlainNormal ? new NormalFit(panel, outcome, distribution) : new RowFit(panel, outcome, grid);
}

/** Each cluster has a curve for every outcome. Given a unit's cluster, its outcomes are independent. */
export class TrajectoryModel implements Model<CurvePanel> {
  readonly panel: CurvePanel;
  readonly basis: Basis;
  readonly clusters: number;
  readonly outcomes: Outcome[];
  readonly fits: OutcomeFit[];
  readonly blocks: Block[];
  readonly moves: Move[];
  readonly observations: number;

  constructor(
    private readonly setup: Setup<CurvePanel>,
    grid = FINE_GRID,
  ) {
    const { panel, analysis, labelSets } = setup;
    this.panel = panel;
    this.basis = new Basis(analysis);
    this.clusters = labelSets[0].clusters;
    this.outcomes = outcomeSpecs(panel, analysis).map((spec) => new Outcome(setup, spec, this.basis));
    this.fits = this.outcomes.map((outcome) => fitOf(panel, outcome, grid));
    this.blocks = this.outcomes.flatMap(({ blocks }) => blocks);
    // A leap costs a likelihood, which is dear where it needs a grid for every unit.
    const isDear = this.basis.random.length > 0 && this.fits.some((fit) => fit instanceof RowFit);
    this.moves = [...leapsOf(setup, this, isDear ? 1 : 2), ...this.fits.flatMap(({ moves }) => moves)];
    this.observations = sum(panel.outcomes, ({ values }) =>
      values.reduce((seen, value) => seen + Number(!Number.isNaN(value)), 0),
    );
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    for (const fit of this.fits) fit.start(state, allocation, random);
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    into.set(this.fits[0].logLikelihoods(state));
    for (const fit of this.fits.slice(1)) {
      const scores = fit.logLikelihoods(state);
      for (let at = 0; at < scores.length; at++) into[at] += scores[at];
    }
  }

  /** Null where there is one cluster, or too little data to tell. */
  continuum(probabilities: Float32Array): Continuum | null {
    return judgeContinuum(this.setup, probabilities, (setup) => new TrajectoryModel(setup, ROUGH_GRID));
  }

  cautions([probabilities]: Float32Array[]): Phrase[] {
    const specs = this.outcomes.map(({ spec }) => spec);
    return [
      ...separationCautions(this.panel, specs, probabilities),
      ...continuumCautions(this.continuum(probabilities)),
    ];
  }

  sketch(): Points {
    const specs = this.outcomes.map(({ spec }) => spec);
    return sketchCurves(this.panel, specs, this.basis);
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): CurvePanel {
    const { panel } = this;
    const outcomes = panel.outcomes.map((measure, index) => ({
      ...measure,
      values: this.outcomes[index].simulate(panel, state, clusterOf, random),
    }));
    return { ...panel, outcomes };
  }
}
