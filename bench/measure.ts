import { advance } from '../src/inference/advance';
import { summariseDraws } from '../src/inference/diagnostics/summarise';
import { joinDraws } from '../src/inference/draws';
import { reportedDraws } from '../src/inference/posterior';
import { Workbench } from '../src/inference/workbench';
import { Random } from '../src/math/random';
import { buildMixture } from '../src/models/registry';
import type { Warm } from './bench';

const MOST_DRAWS = 20_000;
const BURST_SECONDS = 0.25;

/** Processor time, which other work on the machine disturbs less than the clock. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each call sweeps on for a moment, and gives the milliseconds a sweep. */
export function sweepTimer({ problem, fit }: Warm): () => number {
  const mixture = buildMixture(problem);
  const { state, tuning } = structuredClone(fit.chains[0].position);
  const step = { random: Random.from(1), tuning, adapting: false };
  const burst = (): number => {
    const began = cpuSeconds();
    let sweeps = 0;
    for (; cpuSeconds() - began < BURST_SECONDS; sweeps += 10)
      for (let i = 0; i < 10; i++) mixture.sweep(state, step);
    return (1000 * (cpuSeconds() - began)) / sweeps;
  };
  burst();
  return burst;
}

export interface Efficiency {
  sweeps: number;
  seconds: number;
  /** The least over all parameters. */
  ess: number;
  means: number[];
  sds: number[];
}

export function efficiencyOf(draws: Float64Array[], seconds: number, thin = 1): Efficiency {
  const summaries = draws.map((chain) => summariseDraws([chain]));
  return {
    sweeps: thin * draws[0].length,
    seconds,
    ess: Math.min(...summaries.map(({ essBulk }) => essBulk ?? Infinity)),
    means: summaries.map(({ mean }) => mean),
    sds: summaries.map(({ sd }) => sd),
  };
}

/** The real chain loop, which also relabels and stores every draw. */
export function runChain({ problem, fit }: Warm, seconds: number): Efficiency {
  const bench = new Workbench(problem);
  const stretch = {
    position: fit.chains[0].position,
    landmarks: fit.landmarks,
    thin: 1,
    sinceKept: 0,
    adapting: false,
  };
  advance(bench, { ...stretch, sweeps: MOST_DRAWS });
  const parts = [];
  const began = cpuSeconds();
  for (let done = 0; done < MOST_DRAWS && cpuSeconds() - began < seconds;) {
    const { position, sweeps, draws } = advance(bench, { ...stretch, sweeps: MOST_DRAWS - done });
    stretch.position = position;
    parts.push(draws);
    done += sweeps;
  }
  const spent = cpuSeconds() - began;
  return efficiencyOf(reportedDraws(bench.mixture, joinDraws(parts)), spent);
}
