import { counted } from '../text/wording';
import type { Panel } from './panel';

const FIRST_SHOWN = 8;
const LAST_SHOWN = 3;

/** The periods or waves in their order, the middle ones only counted. A cross-section has none. */
export function listPeriods(panel: Panel): string | undefined {
  const periods = 'periods' in panel ? panel.periods : panel.waves.map(({ label }) => label);
  if (periods.length < 2) return undefined;
  const between = periods.length - FIRST_SHOWN - LAST_SHOWN;
  if (between < 2) return periods.join(', ');
  return [
    ...periods.slice(0, FIRST_SHOWN),
    `… ${counted(between)} more …`,
    ...periods.slice(-LAST_SHOWN),
  ].join(', ');
}
