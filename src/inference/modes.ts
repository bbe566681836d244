import { mean, variance } from '../math/estimate';
import { effectiveSize, halves } from './diagnostics/convergence';

/** Fewer draws cannot tell another mode from a chain that is still on its way. */
const LEAST_DRAWS = 50;
const MOST_STRETCHES = 4;
const LEAST_EFFECTIVE_SIZE = 8;
/** In posterior standard deviations. At 3.3, the two chains' 90% intervals no longer meet. */
const PARAMETER_GAP = 3.3;
const LIKELIHOOD_GAP = 2;
const LEAST_STANDARD_ERRORS = 6;
/** In mean log likelihood. */
export const EQUALLY_GOOD = 3;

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

  /** Whether both stay at their own level, the two at least `gap` standard deviations apart. */
  liesApartFrom(other: Level, gap: number): boolean {
    const distance = Math.abs(this.mean - other.mean);
    if (!(distance > gap * Math.sqrt((this.variance + other.variance) / 2))) return false;
    const [own, others] = [this, other].map((level) => (level.size ??= effectiveSize(halves([level.draws]))));
    const error = Math.sqrt(this.variance / own + other.variance / others);
    return Math.min(own, others) >= LEAST_EFFECTIVE_SIZE && distance > LEAST_STANDARD_ERRORS * error;
  }
}

/** A chain in a few stretches, since it may change its mode on the way. Each has the log likelihood first. */
function stretchesOf({ logLikelihoods, parameters }: Trace): Level[][] {
  const count = Math.min(MOST_STRETCHES, Math.floor(logLikelihoods.length / LEAST_DRAWS));
  const edge = (stretch: number): number => Math.round((stretch * logLikelihoods.length) / count);
  return Array.from({ length: count }, (_, stretch) =>
    [logLikelihoods, ...parameters].map(
      (draws) => new Level(draws.subarray(edge(stretch), edge(stretch + 1))),
    ),
  );
}

function inDifferentModes(first: Level[][], second: Level[][]): boolean {
  const differ = (a: Level[], b: Level[]): boolean =>
    a.some((level, i) => level.liesApartFrom(b[i], i === 0 ? LIKELIHOOD_GAP : PARAMETER_GAP));
  return first.some((a) => second.some((b) => differ(a, b)));
}

/** The chains' indices, from the highest mean log likelihood down. */
export function byLikelihood(chains: Pick<Trace, 'logLikelihoods'>[]): number[] {
  const means = chains.map(({ logLikelihoods }) => mean(logLikelihoods));
  return means.map((_, chain) => chain).sort((a, b) => means[b] - means[a]);
}

/**
 * The chains' indices by mode, the best mode first. A chain that changed its mode on the way is a `wanderer`: it has a
 * group of its own, which comes after any that fits about as well.
 */
export function groupByMode(traces: Trace[]): { groups: number[][]; wanderers: number[] } {
  const stretches = traces.map(stretchesOf);
  const wanderers = [...traces.keys()].filter((chain) =>
    inDifferentModes(stretches[chain], stretches[chain]),
  );
  const merits = traces.map(
    ({ logLikelihoods }, chain) => mean(logLikelihoods) - (wanderers.includes(chain) ? EQUALLY_GOOD : 0),
  );
  const belongTogether = (a: number, b: number): boolean =>
    !wanderers.includes(a) && !wanderers.includes(b) && !inDifferentModes(stretches[a], stretches[b]);
  const groups: number[][] = [];
  for (const chain of [...traces.keys()].sort((a, b) => merits[b] - merits[a])) {
    const home = groups.find((group) => group.every((other) => belongTogether(chain, other)));
    if (home) home.push(chain);
    else groups.push([chain]);
  }
  return { groups: groups.map((group) => group.sort((a, b) => a - b)), wanderers };
}

/** After the warm-up: the chains whose log likelihood is well below the best one's, settled or not. */
export function laggards(logLikelihoods: Float64Array[]): number[] {
  if (logLikelihoods[0].length < LEAST_DRAWS) return [];
  const means = logLikelihoods.map(mean);
  const best = means.indexOf(Math.max(...means));
  const gap = Math.max(2, 1.2 * Math.sqrt(variance(logLikelihoods[best])));
  return means.flatMap((level, chain) => (level < means[best] - gap ? [chain] : []));
}
