import { cholesky } from '../../math/linear-algebra';
import type { Random } from '../../math/random';
import { logGamma } from '../../math/special';
import { InverseWishart } from '../../math/wishart';
import { span } from '../labels';
import type { Domain } from '../model';

/** A family of covariance matrices with its conjugate distribution. A matrix is always held whole. */
export interface CovarianceLaw {
  /** The rows and columns of the free entries, from the upper triangle. */
  cells: [number, number][];
  domain(offset: number): Domain;
  draw(df: number, scale: Float64Array, random: Random, into: Float64Array): void;
  logDensity(df: number, scale: Float64Array, covariance: Float64Array): number;
}

function fullLaw(size: number): CovarianceLaw {
  const wishart = new InverseWishart(size);
  return {
    cells: span(0, size).flatMap((i) => span(i, size - i).map((j): [number, number] => [i, j])),
    domain: (offset) => ({ kind: 'covariance', offset, size }),
    draw: (df, scale, random, into) => wishart.draw(df, scale, random, into),
    logDensity: (df, scale, covariance) => wishart.logDensity(df, scale, covariance),
  };
}

/** Independent variances, each with the inverse gamma distribution that it has under the inverse Wishart. */
function diagonalLaw(size: number): CovarianceLaw {
  const diagonal = span(0, size).map((i) => i * (size + 1));
  return {
    cells: span(0, size).map((i) => [i, i]),
    domain: (offset) => ({ kind: 'positive', at: diagonal.map((at) => offset + at) }),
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

export function covarianceLaw(size: number, diagonal: boolean): CovarianceLaw {
  return diagonal ? diagonalLaw(size) : fullLaw(size);
}

export function isPositiveDefinite(matrix: number[][]): boolean {
  const flat = Float64Array.from(matrix.flat());
  return cholesky(flat, matrix.length, flat);
}
