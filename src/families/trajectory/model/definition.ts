import type { Prior } from '../../../analysis/schema';
import type { CurvePanel } from '../../../data/panel';
import type { ModelDefinition } from '../../../models/definition';
import { TRAJECTORY } from '../options';
import { checkValues } from './checks';
import { completeTrajectory, trajectoryReasons } from './defaults';
import { trajectoryEditors, trajectorySettings } from './editors';
import { trajectoryMethods } from './methods';
import { TrajectoryModel } from './trajectory-model';

/** A normal prior is so many times as strong as its precision, and the others as their imaginary observations. */
function scalePrior(prior: Prior, factor: number): Prior {
  const narrower = (sd?: number): number | undefined => sd && sd / Math.sqrt(factor);
  const more = (count?: number): number | undefined => count && count * factor;
  return {
    coefficientSd: narrower(prior.coefficientSd),
    outcomes: prior.outcomes?.map(({ sd, varianceScale, ...outcome }) => ({
      ...outcome,
      sd: narrower(sd),
      ...(varianceScale && { varianceScale: more(varianceScale) }),
    })),
    varianceShape: more(prior.varianceShape),
    varianceScale: more(prior.varianceScale),
  };
}

export const trajectory: ModelDefinition<CurvePanel> = {
  declaration: TRAJECTORY,
  // Every unit can be used, but new cases must hold values that the fit's distributions can give.
  unusable(panel, analysis) {
    checkValues(panel, analysis);
    return new Map();
  },
  complete: completeTrajectory,
  reasons: trajectoryReasons,
  build: (setup) => new TrajectoryModel(setup),
  editors: trajectoryEditors,
  furtherSettings: trajectorySettings,
  scalePrior,
  methods: trajectoryMethods,
};
