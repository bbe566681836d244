import type { Design } from '../design';
import { triangle } from '../../../../math/moments';

/** A product of factors is turned into a log before it leaves this range. */
const SAFE = 1e100;

function addMultiple(into: Float64Array, weight: number, values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) into[i] += weight * values[i];
}

/**
 * The moments of a cluster's members, each weighted by the inverse covariance of its series with the random effects
 * integrated out. That covariance is built, and changed, by one direction of the effects at a time. There is one array
 * for each moment, so that every loop runs over the members.
 */
export class MemberMoments {
  private readonly moments: Float64Array[];
  /** For each entry of a row: the moments times the direction. */
  private readonly along: Float64Array[];
  /** What a member's series says of an effect in the direction: its precision, and that times its estimate. */
  private readonly information: Float64Array;
  private readonly scores: Float64Array;
  private count = 0;

  constructor(
    private readonly design: Design,
    private readonly size: number,
  ) {
    const columns = (length: number): Float64Array[] =>
      Array.from({ length }, () => new Float64Array(design.counts.length));
    this.moments = columns(design.stride);
    this.along = columns(design.width);
    [this.information, this.scores] = columns(2);
  }

  /** Takes a cluster's members, as yet without effects. Returns their number. */
  load(cluster: number, clusterOf: Uint8Array, precisions: Float64Array): number {
    const { moments, stride } = this.design;
    let count = 0;
    for (let unit = 0; unit < clusterOf.length; unit++) {
      if (clusterOf[unit] !== cluster) continue;
      for (let m = 0; m < stride; m++) this.moments[m][count] = precisions[unit] * moments[unit * stride + m];
      count++;
    }
    return (this.count = count);
  }

  /** Sets the direction, among the effects, for `logRatio` and `addVariance`. */
  aim(direction: Float64Array, contrast: Float64Array): void {
    const { count, size, along, information, scores } = this;
    information.fill(0, 0, count);
    scores.fill(0, 0, count);
    for (let i = 0; i < along.length; i++) {
      along[i].fill(0, 0, count);
      for (let j = 0; j < size; j++)
        addMultiple(along[i], direction[j], this.moments[j < i ? triangle(i) + j : triangle(j) + i], count);
      if (i < size) addMultiple(information, direction[i], along[i], count);
      addMultiple(scores, contrast[i], along[i], count);
    }
  }

  /** What `addVariance` would add to the members' log likelihood. */
  logRatio(amount: number): number {
    const { count, information, scores } = this;
    let sum = 0;
    let product = 1;
    for (let i = 0; i < count; i++) {
      const factor = 1 + amount * information[i];
      sum += (amount * scores[i] * scores[i]) / factor;
      product *= factor;
      if (product < SAFE && product > 1 / SAFE) continue;
      sum -= Math.log(product);
      product = 1;
    }
    return (sum - Math.log(product)) / 2;
  }

  /** Adds `amount` times the direction's outer product to the effects' covariance (Sherman and Morrison's formula). */
  addVariance(amount: number): void {
    const { count, along, information, scores: weights } = this;
    for (let k = 0; k < count; k++) weights[k] = amount / (1 + amount * information[k]);
    for (let i = 0, m = 0; i < along.length; i++)
      for (let j = 0; j <= i; j++) {
        const moment = this.moments[m++];
        const first = along[i];
        const second = along[j];
        for (let k = 0; k < count; k++) moment[k] -= weights[k] * first[k] * second[k];
      }
  }

  /** Writes the sums over the members. */
  total(into: Float64Array, at: number): void {
    for (const moment of this.moments) {
      let sum = 0;
      for (let k = 0; k < this.count; k++) sum += moment[k];
      into[at++] = sum;
    }
  }
}
