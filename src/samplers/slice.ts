import type { Random } from '../math/random';
import { record, type Tally } from './acceptance';

const MOST_SHRINKS = 100;

/** Draws from an interval about 0, shrinking it towards 0, until a point is in the slice. */
function shrink(
  isInSlice: (x: number) => boolean,
  low: number,
  high: number,
  random: Random,
  tally: Tally,
): number {
  for (let shrinks = 0; shrinks < MOST_SHRINKS; shrinks++) {
    const x = low + (high - low) * random.uniform();
    if (record(tally, isInSlice(x))) return x;
    if (x < 0) low = x;
    else high = x;
  }
  return 0;
}

/**
 * One step of the slice sampler (Neal 2003) from 0, where `logRatio` is the log density less that at 0. The interval
 * steps out to at most `mostWidths` widths; with one it only shrinks, so it must be wide.
 */
export function sliceStep(
  logRatio: (x: number) => number,
  { width, mostWidths = 1 }: { width: number; mostWidths?: number },
  random: Random,
  tally: Tally,
): number {
  const level = Math.log(random.uniform());
  const isInSlice = (x: number): boolean => logRatio(x) > level;
  let low = -width * random.uniform();
  let high = low + width;
  const toLeft = mostWidths > 1 ? random.integer(mostWidths) : 0;
  for (let step = 0; step < toLeft && isInSlice(low); step++) low -= width;
  for (let step = toLeft + 1; step < mostWidths && isInSlice(high); step++) high += width;
  return shrink(isInSlice, low, high, random, tally);
}

/**
 * An elliptical slice step (Murray, Adams & MacKay 2010) for a normal distribution that is cut down to a region. It
 * moves `position` along the ellipse through `other`, which is a fresh draw from the whole normal.
 */
export function ellipticalSliceStep(
  position: Float64Array,
  { mean, other, isInRegion }: { mean: Float64Array; other: Float64Array; isInRegion(): boolean },
  random: Random,
  tally: Tally,
): void {
  const from = position.slice();
  const isInSlice = (angle: number): boolean => {
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let i = 0; i < mean.length; i++)
      position[i] = mean[i] + (from[i] - mean[i]) * cos + (other[i] - mean[i]) * sin;
    return isInRegion();
  };
  const angle = 2 * Math.PI * random.uniform();
  if (record(tally, isInSlice(angle))) return;
  if (shrink(isInSlice, angle - 2 * Math.PI, angle, random, tally) === 0) position.set(from);
}
