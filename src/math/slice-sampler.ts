import type { Random } from './random';

const MOST_STEPS = 32;
const MOST_SHRINKS = 100;

/** One step of the slice sampler (Neal 2003) from 0, where `logRatio` is the log density less that at 0. */
export function sliceStep(logRatio: (x: number) => number, width: number, random: Random): number {
  const level = Math.log(random.uniform());
  let low = -width * random.uniform();
  let high = low + width;
  const leftSteps = random.integer(MOST_STEPS);
  for (let step = 0; step < leftSteps && logRatio(low) > level; step++) low -= width;
  for (let step = leftSteps + 1; step < MOST_STEPS && logRatio(high) > level; step++) high += width;
  for (let shrink = 0; shrink < MOST_SHRINKS; shrink++) {
    const x = low + (high - low) * random.uniform();
    if (logRatio(x) > level) return x;
    if (x < 0) low = x;
    else high = x;
  }
  return 0;
}
