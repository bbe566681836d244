import type { ViewSet } from '../view';
import { shareCheck, spellCheck } from './checks';
import { competingTransitions } from './competing-transitions';
import { contingency } from './contingency';
import { indexPlot } from './index-plot';
import { stateShares } from './state-shares';
import { transitions } from './transitions';
import { typicalMembers } from './typical-members';

/** What any model of categorical series shows. */
export const sequenceViews: ViewSet = {
  views: [
    transitions,
    stateShares,
    typicalMembers,
    contingency,
    indexPlot,
    competingTransitions,
    spellCheck,
    shareCheck,
  ],
};
