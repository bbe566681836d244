import { normalQuantile } from '../../math/special';

export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.reduce((sum, chain) => sum + chain.length, 0));
  chains.reduce((at, chain) => (all.set(chain, at), at + chain.length), 0);
  return all;
}

/** Each draw's rank among those of all chains, from 1. Ties share their mean rank. */
export function ranks(chains: Float64Array[]): Float64Array[] {
  const sorted = pooled(chains).sort();
  const meanRank = new Float64Array(sorted.length);
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (last + 1 < sorted.length && sorted[last + 1] === sorted[first]) last++;
    meanRank[first] = (first + last) / 2 + 1;
  }
  return chains.map((chain) => {
    const ranked = new Float64Array(chain.length);
    for (let t = 0; t < chain.length; t++) {
      const value = chain[t];
      // A search without branches, which are unpredictable here.
      let first = 0;
      for (let left = sorted.length; left > 1; ) {
        const half = left >> 1;
        first += half & -Number(sorted[first + half - 1] < value);
        left -= half;
      }
      ranked[t] = meanRank[first];
    }
    return ranked;
  });
}

let scoreOfTwiceRank = new Float64Array(0);

/** Ranks as normal quantiles, with Blom's offset (Vehtari et al. 2021, eq. 14). */
export function normalScores(chains: Float64Array[]): Float64Array[] {
  const count = chains.reduce((sum, chain) => sum + chain.length, 0);
  // Every parameter of a fit has as many draws, so one table serves them all.
  if (scoreOfTwiceRank.length !== 2 * count + 1)
    scoreOfTwiceRank = new Float64Array(2 * count + 1).map((_, twice) => normalQuantile((twice / 2 - 3 / 8) / (count + 1 / 4)));
  const scores = ranks(chains);
  for (const chain of scores) for (let t = 0; t < chain.length; t++) chain[t] = scoreOfTwiceRank[2 * chain[t]];
  return scores;
}
