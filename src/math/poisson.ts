import type { Random } from './random';

/** By counting exponential waits. Its time grows with the mean, so it is not for hot loops. */
export function drawPoisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}
