import { cholesky, logDeterminant, multiplyByTranspose, solveLower } from './linear-algebra';
import type { Random } from './random';
import { logGamma } from './special';

/** The inverse Wishart distribution with mean scale / (df − size − 1). It keeps its own scratch space. */
export class InverseWishart {
  private readonly scaleRoot: Float64Array;
  private readonly work: Float64Array;
  private readonly vector: Float64Array;

  constructor(private readonly size: number) {
    this.scaleRoot = new Float64Array(size * size);
    this.work = new Float64Array(size * size);
    this.vector = new Float64Array(size);
  }

  /** Bartlett's decomposition, with the triangle reversed so that one forward solve inverts it. */
  draw(df: number, scale: Float64Array, random: Random, into: Float64Array): void {
    const { size, scaleRoot, work } = this;
    this.factorScale(scale);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) work[i * size + j] = random.normal();
      work[i * size + i] = Math.sqrt(2 * random.gamma((df - size + i + 1) / 2));
    }
    // scaleRoot ← scaleRoot · work⁻¹, row by row.
    for (let i = 0; i < size; i++)
      for (let j = i; j >= 0; j--) {
        let sum = scaleRoot[i * size + j];
        for (let k = j + 1; k <= i; k++) sum -= scaleRoot[i * size + k] * work[k * size + j];
        scaleRoot[i * size + j] = sum / work[j * size + j];
      }
    multiplyByTranspose(scaleRoot, size, into);
  }

  logDensity(df: number, scale: Float64Array, covariance: Float64Array): number {
    const { size, scaleRoot, work, vector } = this;
    this.factorScale(scale);
    if (!cholesky(covariance, size, work)) return -Infinity;
    let trace = 0;
    let logNormaliser = ((size * (size - 1)) / 4) * Math.log(Math.PI) + ((df * size) / 2) * Math.LN2;
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) vector[i] = scaleRoot[i * size + j];
      solveLower(work, size, vector);
      for (let i = 0; i < size; i++) trace += vector[i] ** 2;
      logNormaliser += logGamma((df - j) / 2);
    }
    const determinants = df * logDeterminant(scaleRoot, size) - (df + size + 1) * logDeterminant(work, size);
    return (determinants - trace) / 2 - logNormaliser;
  }

  private factorScale(scale: Float64Array): void {
    if (!cholesky(scale, this.size, this.scaleRoot))
      throw new RangeError('The scale of an inverse Wishart distribution is not positive definite.');
  }
}
