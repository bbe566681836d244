import { priorSensitivity } from '../../../views/shared/compare/prior-sensitivity';
import type { ViewSet } from '../../../views/view';
import type { TrajectoryModel } from '../model/trajectory-model';
import { TRAJECTORY } from '../options';
import { curves } from './curves';
import { describeTrajectories } from './describe';

export const trajectoryViews: ViewSet<TrajectoryModel> = {
  models: [TRAJECTORY.name],
  views: [
    curves,
    priorSensitivity(['size', 'coefficient', 'pooled', 'variance', 'dispersion', 'extraZeros', 'covariance']),
  ],
  describeClusters: describeTrajectories,
};
