import { formatNumber } from '../../text/numbers';
import type { LineMark } from '../charts/marks';
import type { Axis } from '../layout/scale';

/** A unit's values at its own times. */
export interface Course {
  times: number[];
  values: number[];
}

/** Many courses as one faint element. */
export function coursesMark(courses: Course[], color: string): LineMark {
  return {
    kind: 'line',
    x: courses.flatMap(({ times }) => [...times, NaN]),
    y: courses.flatMap(({ values }) => [...values, NaN]),
    color,
    width: 0.7,
    opacity: courses.length > 12 ? 0.45 : 0.7,
  };
}

const EARLIEST_YEAR = 1500;
const LATEST_YEAR = 2300;

const countsYears = (from: number, to: number): boolean => from > EARLIEST_YEAR && to < LATEST_YEAR;

export function timeAxis({ name, from, to }: { name: string; from: number; to: number }): Axis {
  return {
    title: name,
    whole: Number.isInteger(from) && Number.isInteger(to) && to - from >= 2,
    ...(countsYears(from, to) && to - from >= 3 && { format: 'year', whole: true }),
  };
}

/** A year stays a year, without a thousands mark. */
export const formatTimePoint = (time: number): string =>
  Math.abs(time) >= 100 ? String(Number(time.toFixed(1))) : formatNumber(time);
