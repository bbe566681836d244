import { streamFor } from '../../../inference/streams';
import type { Random } from '../../../math/random';
import type { Mixture } from '../../../models/mixture';
import type { FitContext } from '../../../views/view';
import type { SeriesModel } from '../model/series-model';

const UNITS_AT_ONCE = 128;
/** Draws for each unit: the most for a few units, and fewer so that all units together stay within `total`. */
const DRAWS = { most: 2000, least: 200, total: 1e6 };

/** Draws of a posterior, with the mixture whose units are to be drawn. */
export interface UnitPosterior {
  mixture: Mixture<SeriesModel>;
  states: Float64Array[];
  seed: number;
}

/** With as many states as suit drawing that many units. */
export function posteriorFor({ run, posterior }: FitContext<SeriesModel>, units: number): UnitPosterior {
  const draws = Math.max(DRAWS.least, Math.min(DRAWS.most, Math.floor(DRAWS.total / units)));
  return { mixture: posterior.mixture, states: posterior.states(draws), seed: run.analysis.sampler.seed };
}

/** A unit's own parameters in one draw (Frühwirth-Schnatter & Kaufmann 2004, eq. 14). */
export interface UnitDraw {
  state: Float64Array;
  cluster: number;
  /** Regimes × terms, of the centred terms. */
  coefficients: Float64Array;
  variance: number;
}

export interface DrawnUnit {
  /** In the fitted panel. */
  unit: number;
  /** A model on a few units, and this one's index among them. */
  model: SeriesModel;
  local: number;
  /** Valid until the next unit is drawn. */
  draws: UnitDraw[];
  random: Random;
}

/**
 * Draws again what states do not hold: each unit's cluster, error scale and random effects. It works on a few units at
 * a time, and each has its own random stream, so its numbers do not depend on which others are drawn.
 */
export function* drawUnits(
  { mixture: whole, states, seed }: UnitPosterior,
  units: ArrayLike<number>,
): Generator<DrawnUnit> {
  const all = Int32Array.from(units);
  let draws: UnitDraw[] | undefined;
  for (let first = 0; first < all.length; first += UNITS_AT_ONCE) {
    const chosen = all.subarray(first, first + UNITS_AT_ONCE);
    const mixture = whole.on(chosen);
    const { model, columns: clusters } = mixture;
    const probabilities = states.map((state) => {
      const own = new Float32Array(chosen.length * clusters);
      mixture.probabilities(state, own);
      return own;
    });
    draws ??= states.map((state) => ({
      state,
      cluster: 0,
      coefficients: new Float64Array(model.coefficients.regimes * model.design.terms.length),
      variance: NaN,
    }));
    for (const [local, unit] of chosen.entries()) {
      const random = streamFor(seed, 'unit', unit);
      draws.forEach((draw, d) => {
        draw.cluster = random.categorical(probabilities[d], local * clusters, clusters);
        draw.variance = model.drawUnit(draw.state, local, draw.cluster, random, draw.coefficients);
      });
      yield { unit, model, local, draws, random };
    }
  }
}
