import { Random } from '../../../math/random';
import { careerCells, drawCareer, yearColumns } from './careers';

/**
 * The matrices are those of Frühwirth-Schnatter & Pamminger (2009, Table 1), with its misprinted 0.010 read as
 * 0.100. Sizes and first states are our choice.
 */
export const WAGE_CLUSTERS = [
  {
    name: 'climbers',
    size: 0.4,
    first: [0.1, 0.45, 0.25, 0.12, 0.06, 0.02],
    matrix: [
      [0.136, 0.227, 0.227, 0.182, 0.136, 0.091],
      [0.152, 0.51, 0.243, 0.063, 0.022, 0.011],
      [0.058, 0.061, 0.582, 0.261, 0.03, 0.008],
      [0.037, 0.012, 0.091, 0.644, 0.205, 0.012],
      [0.026, 0.009, 0.009, 0.077, 0.781, 0.1],
      [0.027, 0.004, 0.004, 0.004, 0.063, 0.897],
    ],
  },
  {
    name: 'unemployed',
    size: 0.26,
    first: [0.45, 0.3, 0.13, 0.07, 0.04, 0.01],
    matrix: [
      [0.914, 0.047, 0.016, 0.008, 0.008, 0.008],
      [0.217, 0.604, 0.135, 0.022, 0.011, 0.011],
      [0.189, 0.097, 0.545, 0.133, 0.024, 0.012],
      [0.177, 0.037, 0.115, 0.457, 0.178, 0.037],
      [0.118, 0.022, 0.022, 0.087, 0.577, 0.174],
      [0.048, 0.008, 0.008, 0.008, 0.02, 0.91],
    ],
  },
  {
    name: 'low wage',
    size: 0.2,
    first: [0.17, 0.5, 0.21, 0.08, 0.03, 0.01],
    matrix: [
      [0.247, 0.478, 0.18, 0.054, 0.021, 0.021],
      [0.069, 0.822, 0.092, 0.006, 0.006, 0.006],
      [0.043, 0.086, 0.774, 0.088, 0.005, 0.005],
      [0.025, 0.025, 0.105, 0.763, 0.07, 0.012],
      [0.055, 0.057, 0.055, 0.344, 0.434, 0.055],
      [0.04, 0.097, 0.021, 0.023, 0.056, 0.764],
    ],
  },
  {
    name: 'flexible',
    size: 0.14,
    first: [0.15, 0.6, 0.16, 0.06, 0.02, 0.01],
    matrix: [
      [0.56, 0.24, 0.088, 0.048, 0.043, 0.021],
      [0.255, 0.517, 0.121, 0.054, 0.036, 0.018],
      [0.2, 0.198, 0.348, 0.168, 0.057, 0.029],
      [0.139, 0.095, 0.136, 0.408, 0.18, 0.043],
      [0.132, 0.066, 0.066, 0.135, 0.47, 0.132],
      [0.12, 0.08, 0.04, 0.04, 0.2, 0.52],
    ],
  },
];

const PERIODS = 27;
const SHORTEST = 18;

/** Simulated wage careers in wide layout, with the cluster that each was drawn from. */
export function wageMobilityCsv(units = 2000, seed = 2009): string {
  const random = Random.from(seed);
  const sizes = WAGE_CLUSTERS.map(({ size }) => size);
  const lines = [['id', 'drawn_from', ...yearColumns(PERIODS)].join(',')];
  for (let id = 1; id <= units; id++) {
    const { name, first, matrix } = WAGE_CLUSTERS[random.categorical(sizes)];
    const length = SHORTEST + random.integer(PERIODS - SHORTEST + 1);
    const career = drawCareer(matrix, random.categorical(first), length, random);
    lines.push(`${id},${name},${careerCells(career, PERIODS)}`);
  }
  return `${lines.join('\n')}\n`;
}
