import { range } from 'd3-array';
import type { UnitEstimate } from '../../../figures/series/unit-intervals';
import { estimateOf, evenlySpaced, quantilesOf } from '../../../math/estimate';
import { addRow, leastSquares } from '../../../math/moments';
import { counted } from '../../../text/wording';
import { assignedClusters } from '../../../views/assignment';
import type { ViewContext } from '../../../views/view';
import type { SeriesModel } from '../model/series-model';
import { REGIMES, termLabel, toOwnScale } from '../terms';
import { drawUnits, posteriorFor, type DrawnUnit } from './unit-draws';

const MOST_SHOWN = 600;

/** The names of the coefficients that differ between units, regime by regime. */
export function ownCoefficientNames({ design, coefficients: { own, regimes } }: SeriesModel): string[] {
  const names = design.terms.slice(0, own).map(termLabel);
  return regimes === 1 ? names : REGIMES.flatMap((regime) => names.map((name) => `${name}, ${regime}`));
}

function summarise(draws: Float64Array): UnitEstimate {
  const quartiles = quantilesOf(draws, [0.25, 0.5, 0.75]) as UnitEstimate['quartiles'];
  return { ...estimateOf(draws), quartiles };
}

/** A unit's own least squares, with the pooled terms at their posterior means. NaN where its series cannot tell. */
function ownFit({ model: { design, coefficients }, local, draws }: DrawnUnit): number[] {
  const { width, terms, offsets } = design;
  const fitted = Float64Array.from(
    terms,
    (_, j) => draws.reduce((sum, draw) => sum + draw.coefficients[j], 0) / draws.length,
  );
  const row = new Float64Array(width);
  const moments = new Float64Array(design.stride);
  for (let r = offsets[local]; r < offsets[local + 1]; r++) {
    design.read(r, fitted, row);
    addRow(row, 0, width, 1, moments, 0);
  }
  const { coefficients: steps, rank } = leastSquares(moments, width - 1, coefficients.own);
  steps.forEach((step, j) => (fitted[j] += step));
  toOwnScale(terms, fitted);
  return Array.from(steps, (_, j) => (rank < steps.length ? NaN : fitted[j]));
}

export interface UnitEstimates {
  unit: number;
  /** As `ownCoefficientNames` lists them, on the data's own scale. */
  coefficients: UnitEstimate[];
  variance: UnitEstimate;
  /** Empty for a model with regimes. */
  alone: number[];
}

export function* estimateUnits(
  context: ViewContext<SeriesModel>,
  units: ArrayLike<number>,
): Generator<UnitEstimates> {
  const { design, coefficients } = context.model;
  const { own, regimes } = coefficients;
  const scratch = new Float64Array(design.terms.length);
  for (const drawn of drawUnits(posteriorFor(context, units.length), units)) {
    const { unit, draws } = drawn;
    const columns = range(regimes * own).map(() => new Float64Array(draws.length));
    draws.forEach((draw, d) => {
      for (let regime = 0; regime < regimes; regime++) {
        for (let j = 0; j < scratch.length; j++) scratch[j] = draw.coefficients[regime * scratch.length + j];
        toOwnScale(design.terms, scratch);
        for (let j = 0; j < own; j++) columns[regime * own + j][d] = scratch[j];
      }
    });
    const variance = summarise(Float64Array.from(draws, (draw) => draw.variance));
    yield { unit, coefficients: columns.map(summarise), variance, alone: regimes > 1 ? [] : ownFit(drawn) };
  }
}

export interface ShownUnits {
  names: string[];
  units: (UnitEstimates & { id: string; cluster: number })[];
  /** Says so where they are only some of the units. */
  note?: string;
}

/** The estimates of as many units as a figure can show. Several views need them. */
export function shownUnitsOf(context: ViewContext<SeriesModel>): ShownUnits {
  return context.posterior.remember(estimateShown, () => estimateShown(context));
}

function estimateShown(context: ViewContext<SeriesModel>): ShownUnits {
  const { fit, run } = context;

  const clusterOf = assignedClusters(fit);
  const units = Array.from(
    estimateUnits(context, evenlySpaced(clusterOf.length, MOST_SHOWN)),
    (estimates) => ({
      ...estimates,
      id: run.ids[estimates.unit],
      cluster: clusterOf[estimates.unit],
    }),
  );
  const note =
    units.length < clusterOf.length
      ? `${MOST_SHOWN} of ${counted(clusterOf.length)} units are shown, evenly spread over the file. The file of units' estimates has all.`
      : undefined;
  return { names: ownCoefficientNames(context.model), units, note };
}
