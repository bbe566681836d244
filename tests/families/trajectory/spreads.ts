import { drawLargePoisson } from '../../../src/math/poisson';
import { curvePanel, simulatedVisits } from './panels';

// Simulated panels with and without kinds. A unit is its level, its slope and its bend around the middle visit.

const VALUES = {
  normal: (predictor, random) => 10 + predictor + 0.7 * random.normal(),
  poisson: (predictor, random) => drawLargePoisson(Math.exp(1 + 0.6 * predictor), random),
  binary: (predictor, random) => Number(random.uniform() < 1 / (1 + Math.exp(-1.2 * predictor))),
};

const GROUPS = [
  [-2, 0],
  [0, 0.8],
  [2, -0.3],
];

export const SMOOTH = {
  'a normal spread': (random) => [1.5 * random.normal(), 0.3 * random.normal()],
  'a skewed spread': (random) => [random.gamma(3) - 3, 0.2 * random.normal()],
  'a flat spread': (random) => [5 * random.uniform() - 2.5, 0.2 * random.normal()],
};

export const DISTINCT = {
  'tight groups': (random) => GROUPS[random.integer(3)],
  'groups with a spread of their own': (random) => {
    const [level, slope] = GROUPS[random.integer(3)];
    return [level + 0.5 * random.normal(), slope + 0.1 * random.normal()];
  },
  'groups that differ only in their bend': (random) => [0, 0, 0.35 * (random.integer(3) - 1)],
};

export function spreadPanel(drawUnit, distribution, seed, units = 200) {
  const makeUnit = (random) => {
    const [level, slope, bend = 0] = drawUnit(random);
    return (time) => ({
      y: VALUES[distribution](level + slope * (time - 3.5) + bend * ((time - 3.5) ** 2 - 5.25), random),
    });
  };
  return curvePanel(simulatedVisits(makeUnit, { units, visits: 8, seed }));
}
