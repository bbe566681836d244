import { formatTime } from '../../../data/time/spellings';
import type { Run } from '../../../inference/run';
import type { SeriesPanel } from '../../../data/panel';

/** The label of a period, also past the calendar's end. Where periods are not evenly spaced times, that is "last + 2". */
export function periodLabel(
  { coding: { calendar }, shape }: Pick<Run, 'coding' | 'shape'>,
  period: number,
): string {
  const { periods } = shape as SeriesPanel;
  const ahead = period - periods.length + 1;
  if (ahead <= 0) return periods[period];
  if (periods.every((label, t) => label === String(t + 1))) return String(period + 1);
  if (calendar && !calendar.waves) {
    const labelAt = (place: number): string =>
      formatTime({ grain: calendar.grain, value: calendar.origin + place * calendar.step });
    // Preparation may have trimmed the calendar that the file has.
    for (let last = calendar.length - 1; last >= 0; last--)
      if (labelAt(last) === periods.at(-1)) return labelAt(last + ahead);
  }
  return `${periods.at(-1)} + ${ahead}`;
}
