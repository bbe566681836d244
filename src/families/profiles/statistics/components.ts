import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { standardScore } from '../../../figures/profiles/profile-lines';
import type { Ellipse, ScatterPanel } from '../../../figures/profiles/scatter';
import { evenlySpaced } from '../../../math/estimate';
import { formatPercent } from '../../../text/numbers';
import type { FitContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import { imputedValues } from './imputation';
import type { WaveMembers } from './members';
import type { FittedStage } from './profile-fit';

const IMPUTATION_DRAWS = 100;

/** A direction in the space of the variables: a point's place along it is Σ weight × (value − origin). */
export interface Direction {
  weights: number[];
  origins: number[];
}

export function sampleOf({ seen }: WaveMembers, most: number): number[] {
  return Array.from(evenlySpaced(seen.length, most), (at) => seen[at]);
}

function along({ weights, origins }: Direction, values: number[]): number {
  return weights.reduce(
    (sum, weight, j) => (weight === 0 ? sum : sum + weight * (values[j] - origins[j])),
    0,
  );
}

export function ellipsesOf(
  { means, covariances }: FittedStage,
  x: Direction,
  y: Direction,
): (Ellipse | null)[] {
  return means.map((row, k) => {
    if (row.some(({ priorOnly }) => priorOnly)) return null;
    const centre = row.map(({ mean }) => mean);
    const between = (a: Direction, b: Direction): number =>
      covariances[k]
        .flatMap((cells, i) => cells.map((cell, j) => a.weights[i] * b.weights[j] * (cell?.mean ?? 0)))
        .reduce((sum, term) => sum + term);
    return {
      centre: [along(x, centre), along(y, centre)],
      covariance: [between(x, x), between(x, y), between(y, y)],
    };
  });
}

/** The units' values at a wave, with each gap at its posterior mean. */
export function filledValues(
  context: FitContext<ProfileModel>,
  wave: number,
  members: WaveMembers,
  units: number[],
): number[][] {
  const rows = new Map(units.map((unit) => [unit, members.valuesOf(unit)]));
  const incomplete = units.filter((unit) => rows.get(unit)!.some(Number.isNaN));
  for (const gap of imputedValues(context, incomplete, IMPUTATION_DRAWS))
    if (gap.wave === wave) rows.get(gap.unit)![gap.variable] = gap.mean;
  return [...rows.values()];
}

export interface Component extends Direction {
  /** Of the standardised variables. */
  loadings: number[];
  /** Of the total variance. */
  share: number;
}

/** Of the standardised variables, the largest first, each pointing the way of its largest loading. */
export function principalComponents(rows: number[][], { scales }: FittedStage): Component[] {
  const scores = new Matrix(rows.map((row) => row.map((value, j) => standardScore(value, scales[j])))).center(
    'column',
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    scores.transpose().mmul(scores),
    { assumeSymmetric: true },
  );
  const total = realEigenvalues.reduce((a, b) => a + b);
  return realEigenvalues
    .map((value, c) => {
      const vector = eigenvectorMatrix.getColumn(c);
      const sign = Math.sign(vector.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
      const loadings = vector.map((loading) => sign * loading);
      const weights = loadings.map((loading, j) => loading / scales[j].sd);
      return {
        loadings,
        weights,
        origins: scales.map(({ mean }) => mean),
        share: Math.max(0, value) / total || 0,
      };
    })
    .sort((a, b) => b.share - a.share);
}

/** The units on the first two components; with one variable, on that against their row. */
export function componentPlane(
  rows: number[][],
  [first, second]: Component[],
): Pick<ScatterPanel, 'axes' | 'x' | 'y'> {
  return {
    axes: [
      `First component (${formatPercent(first.share)} of the variance)`,
      second ? `Second component (${formatPercent(second.share)})` : 'Order in the file',
    ],
    x: rows.map((row) => along(first, row)),
    y: rows.map((row, i) => (second ? along(second, row) : i + 1)),
  };
}
