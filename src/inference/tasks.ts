import { advance } from './advance';
import { penalisedCriteria } from './criteria';
import { summariseDraws } from './diagnostics/summarise';
import { estimateEvidence } from './evidence/evidence';
import type { Draws, Position } from './fit';
import { heldOutLogScore } from './held-out';
import { spreadStates } from './posterior';
import { meanProbabilities } from './probabilities';
import { chooseLandmarks } from './relabel';
import { showsSpareCluster } from './spare';
import { streamFor } from './streams';
import type { Workbench } from './workbench';

const statesOf = (draws: Draws): Float64Array[] => spreadStates([draws], draws.count);

/** All the work that a worker can be given. Each is a pure function of the problem and its argument. */
const TASKS = {
  search: (
    bench: Workbench,
    { chain, attempt, effort }: { chain: number; attempt: number; effort: number },
  ) =>
    bench
      .search(effort)
      .run(effort, streamFor(bench.problem.analysis.sampler.seed, 'search', chain, attempt)),

  landmarks: (bench: Workbench, state: Float64Array) => chooseLandmarks(bench.mixture, state),

  advance,

  summarise: (_: Workbench, parameters: Float64Array[][]) => parameters.map(summariseDraws),

  classify: ({ mixture }: Workbench, task: { spread: Draws; best: Draws; meanLogLikelihood: number }) => ({
    probabilities: meanProbabilities(mixture, statesOf(task.spread)),
    criteria: penalisedCriteria(mixture, statesOf(task.best), task.meanLogLikelihood),
  }),

  spare: ({ problem, mixture }: Workbench, draws: Draws) => showsSpareCluster(problem, mixture, draws),

  describe: ({ mixture }: Workbench, probabilities: Float32Array[]) => ({
    observations: mixture.model.observations,
    warnings: mixture.cautions(probabilities),
    priorOnly: mixture.priorOnly(probabilities),
  }),

  evidence: estimateEvidence,

  heldOut: ({ problem }: Workbench, { fold, from }: { fold: number; from: Position }) =>
    heldOutLogScore(problem, fold, from),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export function runTask<Name extends TaskName>(
  bench: Workbench,
  name: Name,
  input: TaskInput<Name>,
): TaskOutput<Name> {
  return (TASKS[name] as (bench: Workbench, input: TaskInput<Name>) => TaskOutput<Name>)(bench, input);
}
