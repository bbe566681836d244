import { range, sum } from 'd3-array';
import { asShares, estimateOf, type Estimate } from '../../../math/estimate';
import type { FitContext } from '../../../views/view';
import type { Outcome } from '../model/outcome';
import type { TrajectoryModel } from '../model/trajectory-model';
import { isCensored } from '../outcomes';

const POINTS = 49;
const DRAWS = 400;
/** The trapezoid rule for a standard normal. */
const NODES = range(-10, 11).map((node) => node * 0.6);
const WEIGHTS = asShares(NODES.map((node) => Math.exp(-(node ** 2) / 2)));
const NOTHING_OWN = [0, 0];

export type Context = FitContext<TrajectoryModel>;

export const evenTimes = (from: number, to: number, points = POINTS): number[] =>
  range(points).map((point) => from + ((to - from) * point) / (points - 1));

/** The mean of a cluster's members at some rows of the design, on the outcome's own scale. */
function clusterMeans(
  outcome: Outcome,
  state: Float64Array,
  cluster: number,
  rows: Float64Array[],
): number[] {
  const { distribution, spec, basis } = outcome;
  const { first, between, second } = outcome.spreadOf(state, cluster);
  const isLinear = spec.distribution === 'normal' && !isCensored(spec);
  distribution.select(state, cluster);
  return rows.map((row) => {
    const predictor = outcome.predictor(state, cluster, row, NOTHING_OWN);
    if (isLinear || first === 0) return distribution.mean(predictor);
    const [a, b] = row.subarray(basis.width);
    const sd = Math.sqrt(first * a * a + 2 * between * a * b + second * b * b);
    return sum(NODES, (node, j) => WEIGHTS[j] * distribution.mean(predictor + sd * node));
  });
}

/** A cluster's mean at some times, with any columns at their typical values. */
export function curveAt(
  { posterior, model }: Context,
  outcome: number,
  cluster: number,
  times: number[],
): Estimate[] {
  const rows = times.map((time) => model.basis.rowAt(time));
  const draws = posterior
    .states(DRAWS)
    .map((state) => clusterMeans(model.outcomes[outcome], state, cluster, rows));
  return times.map((_, point) => estimateOf(draws.map((draw) => draw[point])));
}

interface Curves {
  times: number[];
  /** Outcomes × clusters × times. */
  estimates: Estimate[][][];
}

function estimateCurves(context: Context): Curves {
  const { model, panel } = context;
  const times = evenTimes(panel.clock.from, panel.clock.to);
  const estimates = model.outcomes.map((_, outcome) =>
    range(model.clusters).map((cluster) => curveAt(context, outcome, cluster, times)),
  );
  return { times, estimates };
}

/** Over all the time of the file. It needs no data. */
export const curvesOf = (context: Context): Curves =>
  context.posterior.remember(estimateCurves, () => estimateCurves(context));
