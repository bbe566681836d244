import { max } from 'd3-array';
import { mean, variance } from '../../math/estimate';
import type { Mixture } from '../../models/mixture';
import type { Draws } from '../fit';
import { reportedDraws, stateAt } from '../posterior';
import {
  isIdentity,
  logsOf,
  matchLabels,
  permuteDraws,
  permuteState,
  type Landmarks,
  type Profile,
} from '../relabel';

/** Heavy tails, so that no single skewed parameter decides where a state lies. */
const DEGREES_OF_FREEDOM = 6;
/** Of a parameter's widest spread in any mode. A whole number may stand still in one of them. */
const LEAST_SPREAD = 0.01;

/** Where a mode lies: the labels that its draws take, and its parameters' means and standard deviations under them. */
export interface Region {
  pivot: Profile;
  centres: number[];
  spreads: number[];
}

/** For a posterior with one mode. */
export const wholeRegion = (pivot: Profile): Region => ({ pivot, centres: [], spreads: [] });

export function regionsOf(shape: Mixture, modes: { pivot: Profile; draws: Draws }[]): Region[] {
  const regions = modes.map(({ pivot, draws }) => {
    const parameters = reportedDraws(shape, draws);
    const spreads = parameters.map((values) => Math.sqrt(variance(values)));
    return { pivot, centres: parameters.map(mean), spreads };
  });
  const widest = shape.parameters.map((_, p) => max(regions, ({ spreads }) => spreads[p]) ?? 0);
  // What varies in no mode but by rounding tells nothing.
  const varies = widest.map((spread, p) => spread > 1e-12 * Math.abs(regions[0].centres[p]));
  return regions.map(({ spreads, ...region }) => ({
    ...region,
    spreads: spreads.map((spread, p) => (varies[p] ? Math.max(spread, LEAST_SPREAD * widest[p]) : 0)),
  }));
}

export interface Place {
  mode: number;
  /** What takes the state's labels to the mode's. */
  orders: number[][];
  relabelled: Float64Array;
}

/**
 * Gives every state one mode and one labelling, whatever labels it comes with. So the regions divide the posterior
 * without gap or overlap, and their masses add up to the marginal likelihood.
 */
export class Locator {
  private readonly logPivots: Profile[];
  private readonly logVolumes: number[];
  private readonly row: Float64Array;

  constructor(
    private readonly mixture: Mixture,
    private readonly landmarks: Landmarks,
    private readonly regions: Region[],
  ) {
    this.logPivots = regions.map(({ pivot }) => logsOf(pivot));
    this.logVolumes = regions.map(({ spreads }) => spreads.reduce((sum, sd) => sum + Math.log(sd || 1), 0));
    this.row = new Float64Array(regions[0].centres.length);
  }

  locate(state: Float64Array): Place {
    const under = (orders: number[][], mode: number): Place => {
      const relabelled = state.slice();
      permuteState(this.mixture, relabelled, orders);
      return { mode, orders, relabelled };
    };
    if (this.regions.length === 1) return under(this.landmarks.match(state, this.logPivots[0]), 0);
    const profile = this.landmarks.profileOf(state);
    const places = this.logPivots.map((logPivot, mode) =>
      under(matchLabels(this.mixture.labelSets, profile, logPivot), mode),
    );
    const distances = places.map((place) => this.distanceOf(place));
    return places[Math.max(0, distances.indexOf(Math.min(...distances)))];
  }

  /** Whether a state lies in a mode, and already has its labels. */
  holds(mode: number, state: Float64Array): boolean {
    const place = this.locate(state);
    return place.mode === mode && place.orders.every(isIdentity);
  }

  /** The draws, each with its mode and under that mode's labels. */
  sort(draws: Draws): Draws {
    const modes = new Uint8Array(draws.count);
    return permuteDraws(this.mixture, { ...draws, modes }, (draw) => {
      const { mode, orders } = this.locate(stateAt(draws, draw));
      modes[draw] = mode;
      return orders;
    });
  }

  /** Minus the log density of independent Student t distributions. */
  private distanceOf({ mode, relabelled }: Place): number {
    const { centres, spreads } = this.regions[mode];
    const { row } = this;
    this.mixture.report(relabelled, row);
    let sum = 0;
    for (let p = 0; p < row.length; p++)
      if (spreads[p] > 0) sum += Math.log1p(((row[p] - centres[p]) / spreads[p]) ** 2 / DEGREES_OF_FREEDOM);
    return this.logVolumes[mode] + ((DEGREES_OF_FREEDOM + 1) / 2) * sum;
  }
}
