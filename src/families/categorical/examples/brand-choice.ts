import { Random } from '../../../math/random';
import { drawCareer, numberedColumns } from './careers';

const BRANDS = ['Budget', 'Classic', 'Organic', 'Premium'];
const PURCHASES = 40;

/** Each household's own rows are Dirichlet with these parameters. */
export const SHOPPER_CLUSTERS = [
  {
    name: 'loyal',
    size: 0.45,
    parameters: [
      [16, 2, 1, 1],
      [1, 18, 1, 1],
      [1, 1, 16, 2],
      [1, 1, 2, 16],
    ],
  },
  {
    name: 'thrifty',
    size: 0.33,
    parameters: [
      [8, 3, 1, 1],
      [7, 3, 1, 1],
      [6, 3, 1, 1],
      [6, 3, 1, 1],
    ],
  },
  {
    name: 'curious',
    size: 0.22,
    parameters: [
      [1, 2, 3, 3],
      [1, 1, 3, 3],
      [1, 2, 2, 4],
      [1, 2, 4, 2],
    ],
  },
];

/** Simulated purchases in wide layout, with the cluster that each household was drawn from. */
export function brandChoiceCsv(units = 800): string {
  const random = Random.from(2);
  const sizes = SHOPPER_CLUSTERS.map(({ size }) => size);
  const lines = [['household', 'drawn_from', ...numberedColumns('purchase', PURCHASES, 1)].join(',')];
  for (let id = 1; id <= units; id++) {
    const { name, parameters } = SHOPPER_CLUSTERS[random.categorical(sizes)];
    const own = parameters.map((row) => row.map((parameter) => random.gamma(parameter)));
    const purchases = drawCareer(own, random.integer(BRANDS.length), PURCHASES, random);
    lines.push([id, name, ...purchases.map((brand) => BRANDS[brand])].join(','));
  }
  return `${lines.join('\n')}\n`;
}
