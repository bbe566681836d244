import { Random } from '../src/math/random';

const STATES = 'abcd';

/** Cluster k stays with its own probability and otherwise leans towards state k. */
function rowOf(cluster: number, from: number): number[] {
  const stay = [0.75, 0.3, 0.6, 0.15][cluster];
  const pulls = [...STATES].map((_, to) => (to === from ? 0 : to === cluster ? 5 : 1));
  const total = pulls.reduce((a: number, b) => a + b, 0);
  return pulls.map((pull, to) => (to === from ? stay : ((1 - stay) * pull) / total));
}

/** Simulated series from up to four distinct Markov chains, in shares of 4 : 3 : 2 : 1, as strings such as `a-a-b`. */
export function simulateCareers(
  clusters: number,
  units: number,
  periods: number,
  seed: number,
): { csv: string; clusterOf: number[] } {
  const random = Random.from(seed, clusters);
  const clusterOf = Array.from({ length: units }, () => random.categorical([4, 3, 2, 1], 0, clusters));
  const rows = clusterOf.map((cluster, unit) => {
    const series = [random.integer(STATES.length)];
    while (series.length < periods)
      series.push(random.categorical(rowOf(cluster, series[series.length - 1])));
    return `${unit + 1},${series.map((state) => STATES[state]).join('-')}`;
  });
  return { csv: ['id,career', ...rows, ''].join('\n'), clusterOf };
}
