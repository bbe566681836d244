import { InputError } from '../../../analysis/errors';
import type { Prior } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import type { Decision, ModelDefinition } from '../../../models/definition';
import { RANDOM_EFFECTS, REGRESSION, SWITCHING } from '../options';
import { completeTerms } from '../terms';
import { unusableSeries } from './checks';
import { lagOrders, sharedLags } from './comparisons';
import { completeSeries } from './defaults';
import { seriesEditors } from './editors';
import { RandomEffects } from './effects/random-effects';
import { seriesMethods } from './methods';
import { withinFittedPeriods } from './regimes/new-cases';
import { canOrderByLevel } from './regimes/order';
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

const REGIMES_BY_LEVEL: Decision = {
  change: { regimesBy: 'level' },
  choice: 'Regimes are named by the outcome’s level',
  reason: 'Where a lag switches too, the larger intercept need not give the higher values.',
  instead: { label: 'Name them by their intercept', change: { regimesBy: 'intercept' } },
};

export const switching: ModelDefinition<SeriesPanel> = {
  ...regression,
  declaration: SWITCHING,
  choose: (_, analysis) =>
    analysis.regimesBy === undefined && canOrderByLevel(completeTerms(analysis)) ? [REGIMES_BY_LEVEL] : [],
  complete(panel, analysis) {
    const complete = completeSeries(panel, analysis);
    if (complete.regimesBy === 'level' && !canOrderByLevel(complete.terms!))
      throw new InputError(
        'Regimes can be ordered by level only where each cluster has its own intercept and shares no switching term. Order them by their intercept.',
        [{ label: 'Order them by their intercept', change: { regimesBy: 'intercept' } }],
      );
    return complete;
  },
  build: (setup) => new Switching(setup),
  adaptNewCases: withinFittedPeriods,
  comparisons: [lagOrders, sharedLags],
};

export const randomEffects: ModelDefinition<SeriesPanel> = {
  ...regression,
  declaration: RANDOM_EFFECTS,
  build: (setup) => new RandomEffects(setup),
};
