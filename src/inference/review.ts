import type { ParameterSummary, Sampling, Solution } from '../analysis/result';
import { mean } from '../math/estimate';
import type { Chains } from './chains';
import { sluggishness } from './diagnostics/convergence';
import { summariseDraws, type DrawSummary } from './diagnostics/summarise';
import type { Chain } from './fit';
import { groupByMode, type Trace } from './modes';
import { reportedDraws } from './posterior';
import type { Runner } from './runner';

const VALUES_OF_A_TASK = 200_000;
const SPOT_CHECKED = 5;

/** The chains under common labels, grouped by mode. */
export interface Modes {
  traces: Trace[];
  groups: number[][];
  wanderers: number[];
}

/** With the best mode summarised. */
export interface Review extends Modes {
  parameters: ParameterSummary[];
}

export function tracesOf({ shape }: Chains, chains: Chain[]): Trace[] {
  return chains.map(({ kept }) => ({
    logLikelihoods: kept.logLikelihoods,
    parameters: reportedDraws(shape, kept),
  }));
}

/** Each parameter's draws in the best mode, by chain. */
function drawsOf({ traces, groups }: Modes): Float64Array[][] {
  return traces[0].parameters.map((_, p) => groups[0].map((chain) => traces[chain].parameters[p]));
}

export function modesOf(chains: Chains): Modes {
  const traces = tracesOf(chains, chains.chains);
  return { traces, ...groupByMode(traces) };
}

/** The diagnostics of the few parameters that seem to mix worst. If they fail, a whole review would be wasted. */
export function spotCheck(modes: Modes): DrawSummary[] {
  const slowestFirst = drawsOf(modes)
    .map((draws) => ({ draws, slowness: sluggishness(draws) }))
    .sort((a, b) => b.slowness - a.slowness);
  return slowestFirst.slice(0, SPOT_CHECKED).map(({ draws }) => summariseDraws(draws));
}

export async function review(chains: Chains, modes: Modes, runner: Runner): Promise<Review> {
  const names = chains.shape.parameters;
  const draws = drawsOf(modes);
  const batch = Math.ceil(VALUES_OF_A_TASK / (modes.groups[0].length * chains.chains[0].kept.count));
  const batches = Array.from({ length: Math.ceil(names.length / batch) }, (_, b) =>
    runner.run(chains.problem, 'summarise', draws.slice(b * batch, (b + 1) * batch)),
  );
  const parameters = (await Promise.all(batches)).flat().map((summary, p) => ({ ...names[p], ...summary }));
  return { ...modes, parameters };
}

export function solutionOf(traces: Trace[], group: number[]): Omit<Solution, 'shares' | 'agreement'> {
  const over = (pick: (trace: Trace) => Float64Array): number =>
    mean(group.map((chain) => mean(pick(traces[chain]))));
  return {
    chains: group.map((chain) => chain + 1),
    meanLogLikelihood: over((trace) => trace.logLikelihoods),
    means: traces[0].parameters.map((_, p) => over((trace) => trace.parameters[p])),
  };
}

export function samplingOf({ problem, chains, thin }: Chains): Sampling {
  return {
    chains: chains.length,
    warmup: problem.analysis.sampler.warmup,
    draws: chains[0].kept.count,
    thin,
  };
}
