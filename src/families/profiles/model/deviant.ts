import type { Random } from '../../../math/random';
import { LOG_TWO_PI } from '../../../math/special';
import type { Stage } from '../stage';

/** The fixed distribution of cases that fit no pattern (Franzén 2008, paper II, §3.1). Its variables are independent. */
export interface Deviant {
  logDensity(variable: number, value: number): number;
  draw(variable: number, random: Random): number;
}

/** The density keeps its height beyond the ranges, so that a new case out there counts as deviant. */
export function uniformDeviant(ranges: [number, number][]): Deviant {
  const widths = ranges.map(([low, high]) => high - low);
  const heights = widths.map((width) => -Math.log(width));
  return {
    logDensity: (variable) => heights[variable],
    draw: (variable, random) => ranges[variable][0] + widths[variable] * random.uniform(),
  };
}

export function normalDeviant(centres: number[], sds: number[]): Deviant {
  return {
    logDensity: (j, value) => -Math.log(sds[j]) - (LOG_TWO_PI + ((value - centres[j]) / sds[j]) ** 2) / 2,
    draw: (j, random) => centres[j] + sds[j] * random.normal(),
  };
}

/** Of each row's observed values. */
export function deviantLogDensities(deviant: Deviant, { variables, rows, values }: Stage): Float64Array {
  const densities = new Float64Array(rows);
  const size = variables.length;
  for (let at = 0; at < values.length; at++)
    if (!Number.isNaN(values[at]))
      densities[Math.floor(at / size)] += deviant.logDensity(at % size, values[at]);
  return densities;
}
