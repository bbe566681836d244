import type { ParameterSummary, Sampling } from '../analysis/result';
import type { Chains } from './chains';
import { sluggishness } from './diagnostics/convergence';
import { summariseDraws, type DrawSummary } from './diagnostics/summarise';
import { chainsInModes } from './draws';
import type { Draws } from './fit';
import { MAJOR_SHARE, type Weight } from './modes/weights';
import { reportedDraws } from './posterior';

const VALUES_OF_A_TASK = 200_000;
const SPOT_CHECKED = 5;

/** Each parameter's draws, by chain. */
export function drawsByParameter({ shape }: Chains, chains: Draws[]): Float64Array[][] {
  const reported = chains.map((draws) => reportedDraws(shape, draws));
  return shape.parameters.map((_, p) => reported.map((columns) => columns[p]));
}

/** The diagnostics of the few parameters that seem to mix worst. If they fail, summarising all would be wasted. */
export function spotCheck(parameters: Float64Array[][]): DrawSummary[] {
  const slowestFirst = parameters
    .map((draws) => ({ draws, slowness: sluggishness(draws) }))
    .sort((a, b) => b.slowness - a.slowness);
  return slowestFirst.slice(0, SPOT_CHECKED).map(({ draws }) => summariseDraws(draws));
}

export async function summarise(
  { shape, problem, runner }: Chains,
  parameters: Float64Array[][],
): Promise<ParameterSummary[]> {
  const [chains] = parameters;
  const batch = Math.ceil(VALUES_OF_A_TASK / (chains.length * chains[0].length));
  const batches = Array.from({ length: Math.ceil(parameters.length / batch) }, (_, b) =>
    runner.run(problem, 'summarise', parameters.slice(b * batch, (b + 1) * batch)),
  );
  return (await Promise.all(batches)).flat().map((summary, p) => ({ ...shape.parameters[p], ...summary }));
}

/** Whether every chain, in every solution that matters, has a cluster to spare. */
export async function findsSpareCluster(
  { shape, problem, runner, kept }: Chains,
  weights: Pick<Weight, 'modes' | 'probability'>[],
): Promise<boolean> {
  if (shape.labelSets.every(({ clusters }) => clusters === 1)) return false;
  const major = weights.filter(({ probability }) => probability >= MAJOR_SHARE);
  for (const draws of major.flatMap(({ modes }) => chainsInModes(kept, modes)))
    if (!(await runner.run(problem, 'spare', draws))) return false;
  return true;
}

export function samplingOf({ problem, chains, thin }: Chains): Sampling {
  return {
    chains: chains.length,
    warmup: problem.analysis.sampler.warmup,
    draws: chains[0].kept.count,
    thin,
  };
}
