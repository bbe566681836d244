import type { Random } from './random';

/** By counting exponential waits. Its time grows with the mean, so it is not for hot loops. */
export function drawPoisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

/** Up to this mean, the events are counted one by one. */
const FEW = 16;
/** Beyond it, doubles no longer hold every whole number. */
const LARGEST_MEAN = 1e15;

/** Fast for any mean: one gamma draw is the wait for most of the events (Ahrens & Dieter 1974). */
export function drawLargePoisson(mean: number, random: Random): number {
  let count = 0;
  let left = Math.min(mean, LARGEST_MEAN);
  while (left > FEW) {
    const events = Math.floor(0.75 * left);
    const wait = random.gamma(events);
    if (wait > left) {
      for (let earlier = 1; earlier < events; earlier++) if (random.uniform() * wait < left) count++;
      return count;
    }
    count += events;
    left -= wait;
  }
  return count + drawPoisson(left, random);
}
