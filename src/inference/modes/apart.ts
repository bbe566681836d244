import { range } from 'd3-array';
import { mean, variance } from '../../math/estimate';
import { effectiveSize, halves } from '../diagnostics/convergence';

/** Fewer draws cannot tell another mode from a chain that is still on its way. */
export const LEAST_DRAWS = 50;
const MOST_STRETCHES = 4;
const LEAST_EFFECTIVE_SIZE = 8;
/** In posterior standard deviations. At 3.3, the two chains' 90% intervals no longer meet. */
const PARAMETER_GAP = 3.3;
/** The most that unequal spreads add, since heavy tails make them by chance. */
const GAP_OF_SPREADS = 2.5;
const LIKELIHOOD_GAP = 2;
const LEAST_STANDARD_ERRORS = 6;
/** For runs so short that they understate their own spread. */
const GLANCING_GAP = 5;

/** A chain's draws of the log likelihood and of each parameter, under common labels. */
export interface Trace {
  logLikelihoods: Float64Array;
  parameters: Float64Array[];
}

/** The draws of one quantity in one stretch of a chain. */
class Level {
  readonly mean: number;
  readonly variance: number;
  private size?: number;

  constructor(private readonly draws: Float64Array) {
    this.mean = mean(draws);
    this.variance = variance(draws);
  }

  /**
   * In standard deviations where the two have one variance. By Bhattacharyya's distance, a narrow one lies further
   * from a wide one than their means alone tell.
   */
  gapTo(other: Level): number {
    const pooled = (this.variance + other.variance) / 2;
    const ofSpreads = 4 * Math.log(pooled / Math.sqrt(this.variance * other.variance));
    return Math.sqrt((this.mean - other.mean) ** 2 / pooled + Math.min(ofSpreads, GAP_OF_SPREADS ** 2));
  }

  /** Whether both stay at their own level, the two at least `gap` standard deviations apart. */
  liesApartFrom(other: Level, gap: number): boolean {
    if (!(this.gapTo(other) > gap)) return false;
    const distance = Math.abs(this.mean - other.mean);
    const [own, others] = [this, other].map((level) => (level.size ??= effectiveSize(halves([level.draws]))));
    const error = Math.sqrt(this.variance / own + other.variance / others);
    return Math.min(own, others) >= LEAST_EFFECTIVE_SIZE && distance > LEAST_STANDARD_ERRORS * error;
  }
}

/** The log likelihood first. */
function levelsOf({ logLikelihoods, parameters }: Trace, start?: number, end?: number): Level[] {
  return [logLikelihoods, ...parameters].map((draws) => new Level(draws.subarray(start, end)));
}

function differ(a: Level[], b: Level[]): boolean {
  return a.some((level, i) => level.liesApartFrom(b[i], i === 0 ? LIKELIHOOD_GAP : PARAMETER_GAP));
}

export const lieApart = (a: Trace, b: Trace): boolean => differ(levelsOf(a), levelsOf(b));

/** For a few dozen draws, which cannot show it. The likelihoods may be of different samples of units. */
export function mayLieApart(a: Trace, b: Trace): boolean {
  return a.parameters.some((draws, p) => new Level(draws).gapTo(new Level(b.parameters[p])) > GLANCING_GAP);
}

/** The chains' indices, from the highest mean log likelihood down. */
export function byLikelihood(chains: Pick<Trace, 'logLikelihoods'>[]): number[] {
  const means = chains.map(({ logLikelihoods }) => mean(logLikelihoods));
  return means.map((_, chain) => chain).sort((a, b) => means[b] - means[a]);
}

export interface Span {
  chain: number;
  start: number;
  end: number;
}

/**
 * Cuts each chain into a few stretches, since it may change its mode on the way, and groups them by mode. A stretch
 * that suits two groups is where a chain passed from one to the other, and is left out.
 */
export function groupByMode(traces: Trace[]): Span[][] {
  const stretches = traces.flatMap((trace, chain) => {
    const { length } = trace.logLikelihoods;
    const count = Math.min(MOST_STRETCHES, Math.floor(length / LEAST_DRAWS));
    return range(count).map((stretch) => {
      const [start, end] = [stretch, stretch + 1].map((edge) => Math.round((edge * length) / count));
      return { span: { chain, start, end }, levels: levelsOf(trace, start, end) };
    });
  });
  type Stretch = (typeof stretches)[number];
  const suits = (stretch: Stretch, group: Stretch[]): boolean =>
    group.every(({ levels }) => !differ(stretch.levels, levels));
  const groups: Stretch[][] = [];
  for (const stretch of stretches) {
    const home = groups.find((group) => suits(stretch, group));
    if (home) home.push(stretch);
    else groups.push([stretch]);
  }
  return groups
    .map((group) => group.filter((own) => !groups.some((other) => other !== group && suits(own, other))))
    .filter((group) => group.length > 0)
    .map((group) => group.map(({ span }) => span));
}
