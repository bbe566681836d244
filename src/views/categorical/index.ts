import type { ViewSet } from '../view';
import { comparisons } from './compare/comparisons';
import { difference } from './compare/difference';
import { priorSensitivity } from './compare/sensitivity';
import { describeClusters } from './describe';
import { heterogeneity, rowHeterogeneity } from './heterogeneity';
import { imputedGaps, imputedValues } from './imputed';
import { projection } from './projection';
import { mobility, spells } from './spells';
import { steadyStates } from './steady-states';
import { unitEvidence } from './unit/evidence';
import { ownMatrices, ownMatrix } from './unit/own-matrix';
import { unitSeries } from './unit/series';

export const categoricalViews: ViewSet = {
  views: [
    projection,
    steadyStates,
    spells,
    mobility,
    heterogeneity,
    rowHeterogeneity,
    imputedGaps,
    unitSeries,
    unitEvidence,
    ownMatrix,
    priorSensitivity,
    difference,
  ],
  listings: [ownMatrices, imputedValues],
  comparisons,
  describeClusters,
};
