// The probability that two units share a cluster (Franzén 2008, paper II §3.4). It needs no labels, so it rests on the
// whole posterior. Given a state the units are independent, so it is the mean over states of Σ_k p_ik p_jk.
import { range, sum } from 'd3-array';
import { evenlySpaced } from '../math/estimate';
import type { Mixture } from '../models/mixture';
import { drawsInModes, joinDraws } from './draws';
import type { Fit } from './fit';
import { stateAt } from './posterior';

/** About so many states from all solutions, each by its probability. */
export function statesOfAllSolutions({ solutions, modes, chains }: Fit, count: number): Float64Array[] {
  return solutions.flatMap(({ probability }, s) => {
    const draws = joinDraws(chains.map(({ kept }) => drawsInModes(kept, modes[s])));
    // Solutions that were never weighed leave only the first.
    const wanted = Math.round(count * (probability ?? Number(s === 0)));
    const places = evenlySpaced(draws.count * wanted, wanted);
    return Array.from(places, (place) => stateAt(draws, Math.floor(place / wanted)).slice());
  });
}

/** Some units' probabilities in one label set, state by state. Its memory grows with the units, not with their pairs. */
export class Together {
  private readonly width: number;
  /** Units × states × columns. */
  private readonly values: Float32Array;

  /** `mixture` holds the units. */
  constructor(
    mixture: Mixture,
    private readonly states: Float64Array[],
    set: number,
  ) {
    const { units } = mixture.panel;
    const { length: columns } = mixture.labelSets[set].kinds;
    this.width = states.length * columns;
    this.values = new Float32Array(units * this.width);
    const scratch = new Float32Array(units * mixture.columns);
    states.forEach((state, s) => {
      const probabilities = mixture.allProbabilities(state, scratch)[set];
      for (let unit = 0; unit < units; unit++)
        for (let k = 0; k < columns; k++)
          this.values[unit * this.width + s * columns + k] = probabilities[unit * columns + k];
    });
  }

  probability(a: number, b: number): number {
    if (a === b) return 1;
    const { values, width } = this;
    let total = 0;
    for (let at = 0; at < width; at++) total += values[a * width + at] * values[b * width + at];
    return Math.min(1, total / this.states.length);
  }

  /** For all pairs, so only for a few units. */
  matrix(): number[][] {
    const units = range(this.values.length / this.width);
    const lower = units.map((a) => units.slice(0, a + 1).map((b) => this.probability(a, b)));
    return units.map((a) => units.map((b) => (b <= a ? lower[a][b] : lower[b][a])));
  }
}

/** The rows in the order of a tree of average linkage, with the nearest ends of two branches side by side. */
export function orderByLinkage(matrix: number[][]): number[] {
  const branches = matrix.map((_, row) => [row]);
  const links = matrix.map((row) => [...row]);
  let open = range(matrix.length);
  while (open.length > 1) {
    let [a, b] = open;
    for (const i of open) for (const j of open) if (i < j && links[i][j] > links[a][b]) [a, b] = [i, j];
    const [first, second] = [branches[a], branches[b]].sort((x, y) => y.length - x.length);
    for (const other of open) {
      const total = links[a][other] * branches[a].length + links[b][other] * branches[b].length;
      links[a][other] = total / (first.length + second.length);
      links[other][a] = links[a][other];
    }
    const pull = (row: number, branch: number[]): number => sum(branch, (other) => matrix[row][other]);
    if (pull(first[0], second) > pull(first.at(-1)!, second)) first.reverse();
    if (pull(second.at(-1)!, first) > pull(second[0], first)) second.reverse();
    branches[a] = [...first, ...second];
    open = open.filter((branch) => branch !== b);
  }
  return branches[open[0]] ?? [];
}
