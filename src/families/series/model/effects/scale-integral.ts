import { scaleGridOf, type ScaleGrid } from '../../../../simd/scale-grid';
import type { Random } from '../../../../math/random';
import { logGamma } from '../../../../math/special';

/**
 * A unit's density given its cluster, with its random effects integrated out exactly and its error scale λ by the
 * trapezoid rule in log λ. In units of the error variance, the unit's residuals fall into `size` directions in which
 * its effects add the variances `spreads` and the squared residuals are `misfits`, and a rest with the sum `squares`.
 */
export class ScaleIntegral {
  readonly spreads: Float64Array;
  readonly misfits: Float64Array;
  private readonly grid: ScaleGrid;
  private readonly constant: number;

  /** `df` is null for normal errors, where λ is 1. */
  constructor(
    private readonly size: number,
    private readonly df: number | null,
  ) {
    this.grid = scaleGridOf(size);
    this.spreads = this.grid.spreads;
    this.misfits = this.grid.misfits;
    this.constant = df === null ? 0 : (df / 2) * Math.log(df / 2) - logGamma(df / 2);
  }

  /** Of `count` residuals, less the normal's count/2 · log(2π · variance). */
  logDensity(count: number, squares: number): number {
    const { df, spreads, misfits } = this;
    if (df !== null) return this.constant + this.grid.integrate((df + count) / 2, (df + squares) / 2);
    let sum = squares;
    for (let j = 0; j < this.size; j++) sum += Math.log(1 + spreads[j]) + misfits[j] / (1 + spreads[j]);
    return -sum / 2;
  }

  /** A node of a grid that is shifted at random has the density of λ, to within the rule's error. */
  drawScale(count: number, squares: number, random: Random): number {
    const { df } = this;
    if (df === null) return 1;
    return this.grid.pick((df + count) / 2, (df + squares) / 2, random.uniform(), random.uniform());
  }
}
