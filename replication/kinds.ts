import { range } from 'd3-array';
import { drawPoisson } from '../src/math/poisson';
import { Random } from '../src/math/random';
import { simulateCareers } from './careers';

type Simulator = (clusters: number, seed: number) => string;

/** A file in long layout, whose units fall into clusters in shares of 4 : 3 : 2 : 1. */
function simulator(
  header: string,
  units: number,
  rowsOf: (cluster: number, random: Random) => number[][],
): Simulator {
  return (clusters, seed) => {
    const random = Random.from(seed, clusters);
    const rows = range(1, units + 1).flatMap((id) =>
      rowsOf(random.categorical([4, 3, 2, 1], 0, clusters), random).map((row) =>
        [id, ...row.map((value) => Number(value.toFixed(3)))].join(),
      ),
    );
    return [header, ...rows, ''].join('\n');
  };
}

const LEVELS = [0, 2, 0, 3];
const SLOPES = [0, 0, 0.5, -0.6];
const RATES = [0.3, 3, 0.5, 8];
const GROWTH = [0, 0, 0.35, -0.3];
const INTERCEPTS = [0, 1, -1, 0.2];
const LAGS = [0.3, 0.3, 0.2, 0.8];
const CENTRES = [
  [0, 0, 0],
  [4, 0, 1],
  [0, 4, -1],
  [3, 3, 4],
];

/** Simulated panels of each family, with up to four clusters. */
export const SIMULATORS: Record<string, Simulator> = {
  '400 careers of 20 periods': (clusters, seed) => simulateCareers(clusters, 400, 20, seed).csv,
  '200 curves of 6 scores': simulator('id,time,score', 200, (k, random) =>
    range(6).map((time) => [time, LEVELS[k] + SLOPES[k] * time + random.normal()]),
  ),
  '200 curves of 8 counts': simulator('id,time,count', 200, (k, random) =>
    range(8).map((time) => [time, drawPoisson(RATES[k] * Math.exp(GROWTH[k] * time), random)]),
  ),
  '100 series of 40 values': simulator('id,year,value', 100, (k, random) => {
    let value = INTERCEPTS[k] / (1 - LAGS[k]);
    return range(1981, 2021).map((year) => {
      value = INTERCEPTS[k] + LAGS[k] * value + random.normal();
      return [year, value];
    });
  }),
  '300 profiles of 3 measures': simulator('id,x,y,z', 300, (k, random) => [
    CENTRES[k].map((centre) => centre + random.normal()),
  ]),
};
