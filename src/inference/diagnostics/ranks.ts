import { risingOrder } from '../../math/order';
import { normalQuantile } from '../../math/special';

export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.reduce((sum, chain) => sum + chain.length, 0));
  let at = 0;
  for (const chain of chains) {
    all.set(chain, at);
    at += chain.length;
  }
  return all;
}

let scoreOfTwiceRank = new Float64Array(0);

/** With Blom's offset (Vehtari et al. 2021, eq. 14). Every parameter of a fit has as many draws, so one table serves all. */
function scoreTable(count: number): Float64Array {
  if (scoreOfTwiceRank.length !== 2 * count + 1)
    scoreOfTwiceRank = new Float64Array(2 * count + 1).map((_, twice) =>
      normalQuantile((twice / 2 - 3 / 8) / (count + 1 / 4)),
    );
  return scoreOfTwiceRank;
}

/** The draws of all chains in one order. Ranks count from 1, and ties share their mean rank. */
export class Ranking {
  private constructor(
    private readonly lengths: number[],
    readonly sorted: Float64Array,
    /** Where each of the sorted values stands among the pooled draws. */
    private readonly places: Int32Array,
  ) {}

  static of(chains: Float64Array[]): Ranking {
    const values = pooled(chains);
    const places = risingOrder(values);
    const sorted = new Float64Array(values.length);
    for (let at = 0; at < sorted.length; at++) sorted[at] = values[places[at]];
    return new Ranking(
      chains.map(({ length }) => length),
      sorted,
      places,
    );
  }

  /** The ranking of the distances from `centre`. The largest distance left is always at one of the two ends. */
  folded(centre: number): Ranking {
    const { sorted, places } = this;
    const distances = new Float64Array(sorted.length);
    const newPlaces = new Int32Array(sorted.length);
    for (let low = 0, high = sorted.length - 1, at = high; at >= 0; at--) {
      const taken = Math.abs(sorted[low] - centre) > Math.abs(sorted[high] - centre) ? low++ : high--;
      distances[at] = Math.abs(sorted[taken] - centre);
      newPlaces[at] = places[taken];
    }
    return new Ranking(this.lengths, distances, newPlaces);
  }

  ranks(): Float64Array[] {
    return this.byChain(new Float64Array(2 * this.sorted.length + 1).map((_, twice) => twice / 2));
  }

  normalScores(): Float64Array[] {
    return this.byChain(scoreTable(this.sorted.length));
  }

  /** 1 for each draw at or below `limit`, else 0. */
  indicators(limit: number): Float64Array[] {
    const all = new Float64Array(this.sorted.length);
    for (let at = 0; this.sorted[at] <= limit; at++) all[this.places[at]] = 1;
    return this.cut(all);
  }

  private byChain(ofTwiceRank: Float64Array): Float64Array[] {
    const { sorted, places } = this;
    const all = new Float64Array(sorted.length);
    for (let first = 0, last = 0; first < sorted.length; first = ++last) {
      while (last + 1 < sorted.length && sorted[last + 1] === sorted[first]) last++;
      for (let at = first; at <= last; at++) all[places[at]] = ofTwiceRank[first + last + 2];
    }
    return this.cut(all);
  }

  private cut(all: Float64Array): Float64Array[] {
    let at = 0;
    return this.lengths.map((length) => all.subarray(at, (at += length)));
  }
}

export const ranks = (chains: Float64Array[]): Float64Array[] => Ranking.of(chains).ranks();
