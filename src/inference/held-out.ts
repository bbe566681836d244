import { selectUnits } from '../data/select-units';
import { logAddExp, logSumExp } from '../math/special';
import type { Problem } from '../models/definition';
import { buildMixture } from '../models/registry';
import type { Position } from './fit';
import { streamFor } from './streams';

export const FOLDS = 5;
/** A fold's chain sets out from the full fit's mode, and forgets the held-out units in its first sweeps. */
const FORGETTING_SWEEPS = 80;
const THIN = 3;

/** The log predictive density of one fold's units, from a short chain on all the others. */
export function heldOutLogScore(
  problem: Problem,
  fold: number,
  from: Pick<Position, 'state' | 'tuning'>,
): number {
  const { seed } = problem.analysis.sampler;
  const shuffled = streamFor(seed, 'folds').permutation(problem.panel.units);
  const [training, test] = [false, true].map((heldOut) => {
    const units = shuffled.filter((_, i) => (i % FOLDS === fold) === heldOut).sort();
    return buildMixture({ ...problem, panel: selectUnits(problem.panel, units) });
  });
  const { columns, panel } = test;
  const draws = panel.units > 1000 ? 30 : 100;
  const state = from.state.slice();
  const step = { random: streamFor(seed, 'heldOut', fold), tuning: from.tuning.slice(), adapting: false };
  const scores = new Float64Array(panel.units * columns);
  const logSums = new Float64Array(panel.units).fill(-Infinity);

  for (let draw = 0; draw < draws; draw++) {
    for (let sweep = draw === 0 ? FORGETTING_SWEEPS : THIN; sweep > 0; sweep--) training.sweep(state, step);
    test.model.logLikelihoods(state, scores);
    const { logProbabilities, rowOfUnit } = test.clusterPrior(state);
    for (let unit = 0; unit < panel.units; unit++) {
      const row = (rowOfUnit?.[unit] ?? 0) * columns;
      for (let k = 0; k < columns; k++) scores[unit * columns + k] += logProbabilities[row + k];
      logSums[unit] = logAddExp(logSums[unit], logSumExp(scores, unit * columns, columns));
    }
  }
  return logSums.reduce(
    (sum, logSum, unit) => sum + (panel.weights?.[unit] ?? 1) * (logSum - Math.log(draws)),
    0,
  );
}
