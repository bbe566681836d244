// Small dense matrices for hot loops: square, row by row, in flat arrays, with nothing allocated.

/** Writes the lower Cholesky factor into `into`, which may be `matrix`. False where it is not positive definite. */
export function cholesky(matrix: Float64Array, size: number, into: Float64Array): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= into[i * size + k] * into[j * size + k];
      if (j < i) into[i * size + j] = sum / into[j * size + j];
      else if (sum > 0) into[i * size + i] = Math.sqrt(sum);
      else return false;
    }
    for (let j = i + 1; j < size; j++) into[i * size + j] = 0;
  }
  return true;
}

/** vector ← L⁻¹ vector */
export function solveLower(lower: Float64Array, size: number, vector: Float64Array): void {
  for (let i = 0; i < size; i++) {
    let sum = vector[i];
    for (let k = 0; k < i; k++) sum -= lower[i * size + k] * vector[k];
    vector[i] = sum / lower[i * size + i];
  }
}

/** vector ← L⁻ᵀ vector */
export function solveUpper(lower: Float64Array, size: number, vector: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = vector[i];
    for (let k = i + 1; k < size; k++) sum -= lower[k * size + i] * vector[k];
    vector[i] = sum / lower[i * size + i];
  }
}

/** vector ← L vector */
export function multiplyLower(lower: Float64Array, size: number, vector: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = 0;
    for (let k = 0; k <= i; k++) sum += lower[i * size + k] * vector[k];
    vector[i] = sum;
  }
}

/** The log determinant of L Lᵀ. */
export function logDeterminant(lower: Float64Array, size: number): number {
  let sum = 0;
  for (let i = 0; i < size; i++) sum += Math.log(lower[i * size + i]);
  return 2 * sum;
}

/** Writes (L Lᵀ)⁻¹. */
export function invertFromCholesky(lower: Float64Array, size: number, into: Float64Array): void {
  into.fill(0, 0, size * size);
  for (let i = 0; i < size; i++) {
    const row = into.subarray(i * size, (i + 1) * size);
    row[i] = 1;
    solveLower(lower, size, row);
    solveUpper(lower, size, row);
  }
}

/** Writes A Aᵀ. */
export function multiplyByTranspose(factor: Float64Array, size: number, into: Float64Array): void {
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += factor[i * size + k] * factor[j * size + k];
      setSymmetric(into, size, i, j, sum);
    }
}

export function squaredLength(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * vector[i];
  return sum;
}

export function dot(
  first: Float64Array,
  at: number,
  second: Float64Array,
  from: number,
  count: number,
): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += first[at + i] * second[from + i];
  return sum;
}

const MOST_SWEEPS = 30;
/** Squared, and relative to the diagonal. */
const NEGLIGIBLE = 1e-20;

/** Makes a symmetric matrix diagonal by Jacobi's rotations, and turns `vector` along with it. */
export function diagonalise(matrix: Float64Array, size: number, vector: Float64Array): void {
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let i = 1; i < size; i++)
      for (let j = 0; j < i; j++) {
        const off = matrix[i * size + j];
        const first = matrix[i * size + i];
        const second = matrix[j * size + j];
        if (off * off <= NEGLIGIBLE * Math.abs(first * second)) continue;
        turned = true;
        const half = (second - first) / 2;
        const tan = off / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + off * off));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        const sin = tan * cos;
        for (let k = 0; k < size; k++) {
          if (k === i || k === j) continue;
          const entry = matrix[k * size + i];
          setSymmetric(matrix, size, k, i, cos * entry - sin * matrix[k * size + j]);
          setSymmetric(matrix, size, k, j, sin * entry + cos * matrix[k * size + j]);
        }
        matrix[i * size + i] = first - tan * off;
        matrix[j * size + j] = second + tan * off;
        setSymmetric(matrix, size, i, j, 0);
        const entry = vector[i];
        vector[i] = cos * entry - sin * vector[j];
        vector[j] = sin * entry + cos * vector[j];
      }
  }
}

export function diagonalMatrix(diagonal: number[]): number[][] {
  return diagonal.map((value, i) => diagonal.map((_, j) => (i === j ? value : 0)));
}

/** Symmetric and positive definite. */
export function isCovarianceMatrix(matrix: number[][]): boolean {
  if (matrix.some((row, i) => row.some((value, j) => value !== matrix[j][i]))) return false;
  const flat = Float64Array.from(matrix.flat());
  return cholesky(flat, matrix.length, flat);
}

export function setSymmetric(matrix: Float64Array, size: number, i: number, j: number, value: number): void {
  matrix[i * size + j] = value;
  matrix[j * size + i] = value;
}
