import { inverse, Matrix } from 'ml-matrix';
import type { FittedStage } from './profile-fit';

/** How a profile lies in one cluster, at the posterior means. Residuals are NaN where the value is missing. */
export interface Placement {
  cluster: number;
  /** Mahalanobis, over the observed variables. */
  distance: number;
  /** From the cluster's mean, in its standard deviations. */
  alone: number[];
  /** From what the unit's other values lead one to expect in the cluster, in standard deviations of that guess. */
  givenOthers: number[];
}

/** The profile must have a value. */
export function placer(
  { means, covariances }: FittedStage,
  cluster: number,
): (values: number[]) => Placement {
  const covariance = covariances[cluster];
  const sds = covariance.map((row, j) => Math.sqrt(row[j]!.mean));
  const correlations = new Matrix(
    covariance.map((row, i) => row.map((cell, j) => (cell?.mean ?? 0) / sds[i] / sds[j])),
  );
  const precisions = new Map<string, Matrix>();
  return (values) => {
    const alone = values.map((value, j) => (value - means[cluster][j].mean) / sds[j]);
    const seen = [...values.keys()].filter((j) => !Number.isNaN(values[j]));
    const key = seen.join();
    if (!precisions.has(key)) precisions.set(key, inverse(correlations.selection(seen, seen)));
    const precision = precisions.get(key)!;
    const givenOthers = values.map(() => NaN);
    let squares = 0;
    seen.forEach((j, row) => {
      const weighted = seen.reduce(
        (sum, other, column) => sum + precision.get(row, column) * alone[other],
        0,
      );
      givenOthers[j] = weighted / Math.sqrt(precision.get(row, row));
      squares += weighted * alone[j];
    });
    return { cluster, distance: Math.sqrt(Math.max(0, squares)), alone, givenOthers };
  };
}
