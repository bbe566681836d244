import type { Prior } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import type { ModelDefinition } from '../../../models/definition';
import { RANDOM_EFFECTS, REGRESSION, SWITCHING } from '../options';
import { unusableSeries } from './checks';
import { lagOrders, sharedLags } from './comparisons';
import { completeSeries } from './defaults';
import { seriesEditors } from './editors';
import { RandomEffects } from './effects/random-effects';
import { seriesMethods } from './methods';
import { withinFittedPeriods } from './regimes/new-cases';
import { Switching } from './regimes/switching';
import { Regression } from './regression';

/** A normal prior is so many times as strong as its precision, and the others as their imaginary observations. */
function scalePrior(prior: Prior, factor: number): Prior {
  const narrower = (sd?: number): number | undefined => sd && sd / Math.sqrt(factor);
  const more = (count?: number): number | undefined => count && count * factor;
  return {
    coefficientSd: narrower(prior.coefficientSd),
    terms: prior.terms?.map(({ sd, ...term }) => ({ ...term, ...(sd && { sd: narrower(sd) }) })),
    varianceShape: more(prior.varianceShape),
    varianceScale: more(prior.varianceScale),
    stay: more(prior.stay),
    move: more(prior.move),
  };
}

export const regression: ModelDefinition<SeriesPanel> = {
  declaration: REGRESSION,
  unusable: unusableSeries,
  complete: completeSeries,
  // Series overlap more than careers do: a third cluster is often more than the data can tell apart.
  defaultClusters: ({ units }) => Math.min(2, units),
  build: (setup) => new Regression(setup),
  editors: seriesEditors,
  scalePrior,
  comparisons: [lagOrders],
  methods: seriesMethods,
};

export const switching: ModelDefinition<SeriesPanel> = {
  ...regression,
  declaration: SWITCHING,
  build: (setup) => new Switching(setup),
  adaptNewCases: withinFittedPeriods,
  comparisons: [lagOrders, sharedLags],
};

export const randomEffects: ModelDefinition<SeriesPanel> = {
  ...regression,
  declaration: RANDOM_EFFECTS,
  build: (setup) => new RandomEffects(setup),
};
