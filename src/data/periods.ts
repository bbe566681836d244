import { counted } from '../text/wording';
import type { Panel } from './panel';

const FIRST_SHOWN = 8;
const LAST_SHOWN = 3;

function periodsOf(panel: Panel): string[] {
  if ('clock' in panel)
    return (
      panel.clock.visits?.map(({ name, time }) =>
        name.endsWith(String(time)) ? name : `${name} (at ${Number(time.toPrecision(6))})`,
      ) ?? []
    );
  return 'periods' in panel ? panel.periods : panel.waves.map(({ label }) => label);
}

/** The periods or waves in their order, the middle ones only counted. A cross-section has none. */
export function listPeriods(panel: Panel): string | undefined {
  const periods = periodsOf(panel);
  if (periods.length < 2) return undefined;
  if (periods.length <= FIRST_SHOWN + LAST_SHOWN + 1) return periods.join(', ');
  const shown = [...periods.slice(0, FIRST_SHOWN), '…', ...periods.slice(-LAST_SHOWN)];
  return `${shown.join(', ')} (${counted(periods.length)} in all)`;
}
