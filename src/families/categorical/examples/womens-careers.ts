import { Random } from '../../../math/random';
import { careerCells, drawCareer, yearColumns } from './careers';

/** Pamminger & Tüchler (2011, Table 3). The first is the baseline of the logit. */
export const CAREER_CLUSTERS = [
  {
    name: 'low wage',
    matrix: [
      [0.5636, 0.2477, 0.1151, 0.0569, 0.0155, 0.0012],
      [0.2479, 0.5737, 0.1451, 0.025, 0.0069, 0.0013],
      [0.1099, 0.145, 0.6081, 0.1253, 0.0106, 0.0011],
      [0.0782, 0.0842, 0.1107, 0.6214, 0.1027, 0.0028],
      [0.0707, 0.0589, 0.062, 0.1327, 0.6347, 0.041],
      [0.1009, 0.0558, 0.0812, 0.0925, 0.2608, 0.4089],
    ],
  },
  {
    name: 'high wage',
    matrix: [
      [0.4895, 0.131, 0.0856, 0.0899, 0.1154, 0.0886],
      [0.1347, 0.7018, 0.0642, 0.0259, 0.0441, 0.0293],
      [0.2188, 0.0889, 0.3747, 0.2256, 0.0697, 0.0224],
      [0.1484, 0.0398, 0.0722, 0.4597, 0.2449, 0.035],
      [0.0949, 0.0228, 0.0419, 0.0678, 0.6007, 0.1719],
      [0.0702, 0.0089, 0.0194, 0.0298, 0.09, 0.7817],
    ],
  },
  {
    name: 'career ladder',
    matrix: [
      [0.2879, 0.1308, 0.2525, 0.1956, 0.104, 0.0293],
      [0.054, 0.5911, 0.2576, 0.0477, 0.0325, 0.017],
      [0.0397, 0.0409, 0.7136, 0.1886, 0.0157, 0.0015],
      [0.0284, 0.008, 0.0579, 0.7378, 0.1626, 0.0054],
      [0.0198, 0.0028, 0.0051, 0.062, 0.7941, 0.1161],
      [0.01, 0.0009, 0.001, 0.0024, 0.0498, 0.9359],
    ],
  },
];

/** Their Table 2: each term's coefficient in each cluster. */
export const CAREER_LOGIT = new Map([
  ['(intercept)', [0, 7.98821, 5.05117]],
  ['group=blue collar with leave', [0, -1.11074, -6.60941]],
  ['group=white collar', [0, 2.38276, 2.66115]],
  ['group=white collar with leave', [0, 0.42969, -1.79956]],
  ['children', [0, -0.22701, -0.63768]],
  ['age', [0, -1.10084, -0.53595]],
  ['age^2', [0, 0.03443, 0.01344]],
  ['(first state)=1', [0, -0.08364, 0.24558]],
  ['(first state)=2', [0, -0.20876, 0.59434]],
  ['(first state)=3', [0, 0.84706, 1.31027]],
  ['(first state)=4', [0, 1.80361, 1.9515]],
  ['(first state)=5', [0, 2.05103, 2.58711]],
]);

export const PAPER_UNITS = 183_805;

// The groups' shares are the paper's. The rest is our choice, near the summaries of its §2.
const GROUPS = ['blue collar', 'blue collar with leave', 'white collar', 'white collar with leave'];
const GROUP_SHARES = [9.49, 31.35, 17.9, 41.26];
const CHILDREN_WITH_LEAVE = [2, 32, 45, 15, 4, 2];
const CHILDREN_WITHOUT = [95, 4, 1];
const YOUNGEST = 14;
const AGES = [1, 5, 8, 19, 27, 20, 7, 4, 3, 2, 2, 2];
const FIRST_STATES = [14, 33, 30, 14, 7, 2];
const PERIODS = 22;

/** Simulated careers in wide layout, with their covariates and the cluster that each was drawn from. */
export function womensCareersCsv(units = 10_000, seed = 2011): string {
  const random = Random.from(seed);
  const lines = [['id', 'drawn_from', 'group', 'children', 'age', ...yearColumns(PERIODS)].join(',')];
  for (let id = 1; id <= units; id++) {
    const group = GROUPS[random.categorical(GROUP_SHARES)];
    const children = random.categorical(group.endsWith('leave') ? CHILDREN_WITH_LEAVE : CHILDREN_WITHOUT);
    const age = YOUNGEST + random.categorical(AGES);
    const first = random.categorical(FIRST_STATES);
    const terms = Object.entries({
      '(intercept)': 1,
      [`group=${group}`]: 1,
      children,
      age,
      'age^2': age ** 2,
      [`(first state)=${first}`]: 1,
    });
    const odds = CAREER_CLUSTERS.map((_, k) =>
      Math.exp(terms.reduce((sum, [term, value]) => sum + value * (CAREER_LOGIT.get(term)?.[k] ?? 0), 0)),
    );
    const { name, matrix } = CAREER_CLUSTERS[random.categorical(odds)];
    // From 2 to 22 years, with a median of 14.
    const length = 2 + Math.floor((PERIODS - 1) * random.uniform() ** 0.75);
    const career = careerCells(drawCareer(matrix, first, length, random), PERIODS);
    lines.push(`${id},${name},${group},${children},${age},${career}`);
  }
  return `${lines.join('\n')}\n`;
}
