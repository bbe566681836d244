import type { CovarianceForm, GivenNormalPrior, GivenWavePrior } from '../../analysis/profile-options';
import type { Analysis, Prior } from '../../analysis/schema';
import { normalDeviant, uniformDeviant, type Deviant } from './deviant';
import type { Stage } from './stage';

/** Σ is inverse Wishart (df, scale), and the mean given Σ is N(center, Σ / centerWeight) (Franzén 2008, paper I, §2.1). */
export interface NormalPrior {
  center: Float64Array;
  centerWeight: number;
  df: number;
  scale: Float64Array;
}

export interface StagePrior {
  clusters: NormalPrior[];
  /** For each cluster, a text that is equal where two have the same prior. */
  signatures: string[];
  shared: boolean;
  diagonal: boolean;
  deviant: Deviant | null;
}

/** What holds for a stage: its wave's own keys over the common ones. */
export function givenFor(prior: Prior | undefined, { wave }: Pick<Stage, 'wave'>): GivenWavePrior {
  return { ...prior, ...(wave === undefined ? {} : prior?.waves?.[wave]) };
}

/** The change to a prior that sets keys for one stage. */
export function changeFor({ wave }: Pick<Stage, 'wave'>, keys: GivenWavePrior): Prior {
  return wave === undefined ? keys : { waves: { [wave]: keys } };
}

export function formOf(covariance: CovarianceForm = 'full'): { shared: boolean; diagonal: boolean } {
  return { shared: covariance.startsWith('shared'), diagonal: covariance.endsWith('diagonal') };
}

export function diagonalMatrix(diagonal: number[]): number[][] {
  return diagonal.map((value, i) => diagonal.map((_, j) => (i === j ? value : 0)));
}

export function scaleMatrix(scale: number | number[][], size: number): number[][] {
  return typeof scale === 'number' ? diagonalMatrix(new Array<number>(size).fill(scale)) : scale;
}

function normalPrior(given: GivenNormalPrior, size: number): NormalPrior {
  const { center, centerWeight, df, scale } = given as Required<GivenNormalPrior>;
  return {
    center: typeof center === 'number' ? new Float64Array(size).fill(center) : Float64Array.from(center),
    centerWeight,
    df,
    scale: Float64Array.from(scaleMatrix(scale, size).flat()),
  };
}

function deviantOf({ deviant }: Analysis, given: GivenWavePrior): Deviant | null {
  if (deviant === 'uniform') return uniformDeviant(given.deviantRanges!);
  return deviant === 'normal' ? normalDeviant(given.deviantCenter!, given.deviantSd!) : null;
}

/** The analysis must be complete. */
export function stagePrior(analysis: Analysis, stage: Stage, count: number): StagePrior {
  const given = givenFor(analysis.prior, stage);
  const own = Array.from({ length: count }, (_, k) => ({ ...given, ...given.clusters?.[k + 1] }));
  const clusters = own.map((prior) => normalPrior(prior, stage.variables.length));
  return {
    clusters,
    signatures: clusters.map((prior, k) => JSON.stringify([prior, own[k].size ?? analysis.prior?.size])),
    ...formOf(analysis.covariance),
    deviant: deviantOf(analysis, given),
  };
}
