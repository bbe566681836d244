import { streamFor } from '../../../inference/streams';
import { estimateOf, type Estimate } from '../../../math/estimate';
import type { Random } from '../../../math/random';
import type { Mixture } from '../../../models/mixture';
import type { FitContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';

/** Units are taken so many at a time, so that memory does not grow with units × draws. */
const CHUNK = 200;

export interface Imputed extends Estimate {
  unit: number;
  wave: number;
  variable: number;
}

/** Each wave's values with every gap drawn, and the clusters that they rest on drawn too. */
export function completedAt(
  mixture: Mixture<ProfileModel>,
  state: Float64Array,
  random: Random,
): Float64Array[] {
  mixture.classify(state, random);
  return mixture.model.completed(state, mixture.allocation.clusterOf, random);
}

/** The posterior of each value that the given units lack, unit by unit. */
export function* imputedValues(
  context: FitContext<ProfileModel>,
  units: ArrayLike<number>,
  draws: number,
): Generator<Imputed> {
  const states = context.posterior.states(draws);
  const random = imputationStream(context);
  const all = Array.from(units);
  for (let first = 0; first < all.length; first += CHUNK) {
    const chunk = all.slice(first, first + CHUNK);
    const gaps = chunk.flatMap((unit, row) =>
      context.panel.waves.flatMap(({ values, variables: { length } }, wave) =>
        Array.from({ length }, (_, variable) => ({ unit, wave, variable, at: row * length + variable }))
          .filter(({ variable }) => Number.isNaN(values[unit * length + variable]))
          .map((gap) => ({ ...gap, draws: new Float64Array(states.length) })),
      ),
    );
    const mixture = context.posterior.mixture.on(chunk);
    states.forEach((state, draw) => {
      const completed = completedAt(mixture, state, random);
      for (const gap of gaps) gap.draws[draw] = completed[gap.wave][gap.at];
    });
    for (const { unit, wave, variable, draws } of gaps) yield { unit, wave, variable, ...estimateOf(draws) };
  }
}

export const imputationStream = ({ run }: FitContext): Random =>
  streamFor(run.analysis.sampler.seed, 'imputation');
