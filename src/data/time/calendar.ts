import { formatTime, type Grain } from './spellings';

/** Evenly spaced periods from `origin`, or else one period for each of the times in `waves`. Plain JSON. */
export interface Calendar {
  grain: Grain;
  origin: number;
  step: number;
  waves?: number[];
  length: number;
  /** Of a wide file whose visits have names: the column of each wave. */
  columns?: string[];
}

export function calendarOfWaves(grain: Grain, waves: number[]): Calendar {
  return { grain, origin: waves[0], step: 1, waves, length: waves.length };
}

export function countedPeriods(length: number): string[] {
  return Array.from({ length }, (_, period) => String(period + 1));
}

/** The label of the period so many steps past the last of a panel. */
export function periodAfter(
  { periods }: { periods: string[] },
  calendar: Calendar | undefined,
  steps: number,
): string {
  const last = periods[periods.length - 1];
  if (calendar && !calendar.waves) {
    const label = (period: number): string =>
      formatTime({ grain: calendar.grain, value: calendar.origin + period * calendar.step });
    if (label(periods.length - 1) === last) return label(periods.length - 1 + steps);
  }
  return last === String(periods.length) ? String(periods.length + steps) : `${last} + ${steps}`;
}
