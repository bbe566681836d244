import type { ParameterSummary, Sampling, Solution } from '../analysis/result';
import { mean } from '../math/estimate';
import type { Chains } from './chains';
import type { Chain } from './fit';
import { groupByMode, type Trace } from './modes';
import { reportedDraws } from './posterior';
import type { Runner } from './runner';

const VALUES_OF_A_TASK = 200_000;

/** The chains under common labels, grouped by mode, with the best mode summarised. */
export interface Review {
  traces: Trace[];
  groups: number[][];
  parameters: ParameterSummary[];
}

export function tracesOf({ shape }: Chains, chains: Chain[]): Trace[] {
  return chains.map(({ kept }) => ({ logLikelihoods: kept.logLikelihoods, parameters: reportedDraws(shape, kept) }));
}

export async function review(chains: Chains, runner: Runner, knownGroups?: number[][]): Promise<Review> {
  const traces = tracesOf(chains, chains.chains);
  const groups = knownGroups ?? groupByMode(traces);
  const names = chains.shape.parameters;
  const draws = names.map((_, p) => groups[0].map((chain) => traces[chain].parameters[p]));
  const batch = Math.ceil(VALUES_OF_A_TASK / (groups[0].length * chains.chains[0].kept.count));
  const batches = Array.from({ length: Math.ceil(names.length / batch) }, (_, b) =>
    runner.run(chains.problem, 'summarise', draws.slice(b * batch, (b + 1) * batch)),
  );
  const parameters = (await Promise.all(batches)).flat().map((summary, p) => ({ ...names[p], ...summary }));
  return { traces, groups, parameters };
}

export function solutionOf(traces: Trace[], group: number[]): Omit<Solution, 'shares' | 'agreement'> {
  const over = (pick: (trace: Trace) => Float64Array): number => mean(group.map((chain) => mean(pick(traces[chain]))));
  return {
    chains: group.map((chain) => chain + 1),
    meanLogLikelihood: over((trace) => trace.logLikelihoods),
    means: traces[0].parameters.map((_, p) => over((trace) => trace.parameters[p])),
  };
}

export function samplingOf({ problem, chains, thin }: Chains): Sampling {
  return { chains: chains.length, warmup: problem.analysis.sampler.warmup, draws: chains[0].kept.count, thin };
}

