import { range } from 'd3-array';
import type { FitContext } from '../../../views/view';
import type { LongitudinalModel } from '../model/longitudinal';

/** For each path asked for, so many beginnings are followed from wave to wave, unless they are this much less likely than the best. */
const BEAM = 16;
const NEGLIGIBLE = 1e-4;
/** The numbers held at once for a chunk of units. */
const MOST_NUMBERS = 2e6;

/** One draw's distribution over paths: the first wave's probabilities, then from × to for each step. */
export type PathChain = Float64Array[];

export interface PathProbability {
  /** A column for each wave. */
  path: number[];
  probability: number;
  /** Its probability under each chain. */
  draws: Float64Array;
}

/** The paths with the highest mean probability over the chains, without listing them all. Each probability is exact. */
export function likeliestPaths(chains: PathChain[], columns: number[], most: number): PathProbability[] {
  let beam: PathProbability[] = [
    { path: [], probability: 1, draws: new Float64Array(chains.length).fill(1) },
  ];
  columns.forEach((count, wave) => {
    const longer = beam.flatMap((before) =>
      range(count).map((cluster) => {
        const at = (before.path.at(-1) ?? 0) * count + cluster;
        let total = 0;
        for (let draw = 0; draw < chains.length; draw++) total += before.draws[draw] * chains[draw][wave][at];
        return { before, cluster, at, probability: total / chains.length };
      }),
    );
    longer.sort((a, b) => b.probability - a.probability);
    beam = longer
      .slice(0, BEAM * most)
      .filter(({ probability }) => probability >= NEGLIGIBLE * longer[0].probability)
      .map(({ before, cluster, at, probability }) => ({
        path: [...before.path, cluster],
        probability,
        draws: before.draws.map((value, draw) => value * chains[draw][wave][at]),
      }));
  });
  return beam.slice(0, most);
}

/** For each of the given units in turn, its likeliest paths given all its values. */
export function* pathsOfUnits(
  context: FitContext<LongitudinalModel>,
  units: number[],
  draws: number,
  most: number,
): Generator<PathProbability[]> {
  const states = context.posterior.states(draws);
  const { columns, waveMoves } = context.model;
  const chunkSize = Math.ceil(MOST_NUMBERS / states.length / (columns.length * Math.max(...columns) ** 2));
  for (let from = 0; from < units.length; from += chunkSize) {
    const chunk = units.slice(from, from + chunkSize);
    const mixture = context.posterior.mixture.on(chunk);
    const first = new Float32Array(chunk.length * columns[0]);
    const chains = chunk.map((): PathChain[] => []);
    for (const state of states) {
      mixture.probabilities(state, first);
      const paths = mixture.model.pathsAt(state);
      chains.forEach((own, row) =>
        own.push([
          Float64Array.from(first.subarray(row * columns[0], (row + 1) * columns[0])),
          ...waveMoves.map(({ field }, t) => paths.stepOf(t, row, new Float64Array(field.size))),
        ]),
      );
    }
    for (const own of chains) yield likeliestPaths(own, columns, most);
  }
}
