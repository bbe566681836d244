import { range } from 'd3-array';
import type { Random } from '../../../math/random';
import { logGamma } from '../../../math/special';
import { InverseWishart } from '../../../math/wishart';
import type { FieldSpec } from '../../../models/field';

/** A family of covariance matrices with its conjugate distribution. A matrix is always held whole. */
export interface CovariancePrior {
  /** What its field needs to know of it. */
  field: Pick<FieldSpec, 'domain' | 'isFree'>;
  draw(df: number, scale: Float64Array, random: Random, into: Float64Array): void;
  logDensity(df: number, scale: Float64Array, covariance: Float64Array): number;
}

function fullPrior(size: number): CovariancePrior {
  const wishart = new InverseWishart(size);
  return {
    field: { domain: 'covariance' },
    draw: (df, scale, random, into) => wishart.draw(df, scale, random, into),
    logDensity: (df, scale, covariance) => wishart.logDensity(df, scale, covariance),
  };
}

/** Independent variances, each with the inverse gamma distribution that it has under the inverse Wishart. */
function diagonalPrior(size: number): CovariancePrior {
  const diagonal = range(size).map((i) => i * (size + 1));
  return {
    field: { domain: 'positive', isFree: (_, i, j) => i === j },
    draw(df, scale, random, into) {
      into.fill(0);
      for (const at of diagonal) into[at] = scale[at] / 2 / random.gamma((df - size + 1) / 2);
    },
    logDensity(df, scale, covariance) {
      const shape = (df - size + 1) / 2;
      let sum = -size * logGamma(shape);
      for (const at of diagonal) {
        const ratio = scale[at] / 2 / covariance[at];
        sum += shape * Math.log(ratio) - ratio - Math.log(covariance[at]);
      }
      return sum;
    },
  };
}

export function covariancePrior(size: number, diagonal: boolean): CovariancePrior {
  return diagonal ? diagonalPrior(size) : fullPrior(size);
}
