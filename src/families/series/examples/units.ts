import type { Random } from '../../../math/random';

const STUDENT_DF = 8;

/** A unit's own error standard deviation under Student-t errors. */
export function drawUnitSd(typical: number, random: Random): number {
  return typical * Math.sqrt(STUDENT_DF / 2 / random.gamma(STUDENT_DF / 2));
}

/** "Region 007". */
export function numbered(noun: string, unit: number, units: number): string {
  return `${noun} ${String(unit + 1).padStart(String(units).length, '0')}`;
}
