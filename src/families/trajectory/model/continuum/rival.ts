import { range } from 'd3-array';
import type { CurvePanel } from '../../../../data/panel';
import type { Random } from '../../../../math/random';
import type { Setup } from '../../../../models/definition';
import { exchangeableLabels } from '../../../../models/labels';
import { buildMembership, completeMembership } from '../../../../models/membership';
import { Mixture } from '../../../../models/mixture';
import type { Model } from '../../../../models/model';
import { StateLayout } from '../../../../models/state-layout';
import { POWERS } from '../../options';
import type { Outcome, OutcomeFit } from '../outcome';

const SWEEPS = { warmup: 30, kept: 24 };
/** A normal outcome's sweeps cost so little that they are this many times as many. */
const CHEAP = 4;
const WEAK_DF = 4;

/** What a comparison needs of the trajectory model. */
export interface CurveModel extends Model<CurvePanel> {
  outcomes: Outcome[];
  fits: OutcomeFit[];
}

export type Builder = (setup: Setup<CurvePanel>) => CurveModel;

/** A short run of a model in which every unit has a level and a slope of its own. */
export interface Rival {
  mixture: Mixture<CurveModel>;
  states: Float64Array[];
  meanLogLikelihood: number;
}

export function rivalMixture(
  { panel, analysis: given }: Pick<Setup<CurvePanel>, 'panel' | 'analysis'>,
  clusters: number,
  build: Builder,
): Mixture<CurveModel> {
  const prior = { ...completeMembership(panel, given), df: WEAK_DF, scale: undefined };
  // With one spread for all clusters, a long thin tail would pass for a group of its own.
  const analysis = {
    ...given,
    terms: { ...given.terms, random: POWERS.slice(0, 2) },
    ownCovariance: 'cluster' as const,
    prior,
  };
  const setup = { panel, analysis, labelSets: [exchangeableLabels(clusters)], layout: new StateLayout() };
  const on = (): never => {
    throw new Error('A rival is never built on other units.');
  };
  return new Mixture(setup, buildMembership(setup), build(setup), on);
}

export function runRival(
  mixture: Mixture<CurveModel>,
  state: Float64Array,
  isCheap: boolean,
  random: Random,
): Rival {
  const step = { random, tuning: mixture.initialTuning.slice(), adapting: true };
  // What the leap would learn in so short a run is not worth its cost.
  const moves = mixture.moves.filter(({ stage }) => stage !== 'joint');
  const thin = isCheap ? CHEAP : 1;
  for (let sweep = 0; sweep < SWEEPS.warmup * thin; sweep++) mixture.sweep(state, step, moves);
  let total = 0;
  const states = range(SWEEPS.kept).map(() => {
    for (let sweep = 0; sweep < thin; sweep++) total += mixture.sweep(state, step, moves);
    return state.slice();
  });
  return { mixture, states, meanLogLikelihood: total / (SWEEPS.kept * thin) };
}
