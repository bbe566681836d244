// The values that Franzén (2008) simulated from, and the estimates published for them.
import type { Prior } from '../../src/analysis/schema';

export interface Normal {
  mean: number[];
  /** The covariance matrix is diagonal. Absent: the identity. */
  variances?: number[];
}

export interface Design {
  units: number;
  sizes: number[];
  /** A null cluster is uniform between −5 and 5. */
  waves: (Normal | null)[][];
  moves: number[][][];
}

/** One published fit, laid out like its design. */
export interface Published {
  sizes: number[][];
  means: number[][][];
  variances?: number[][][];
  moves?: number[][][];
}

const level = (size: number, value: number): Normal => ({ mean: new Array<number>(size).fill(value) });

// prettier-ignore
export const PAPER_1_EXAMPLE_1: { design: Design; published: Published; correct: number[] } = {
  design: { units: 350, sizes: [100 / 350, 200 / 350, 50 / 350], moves: [],
    waves: [[{ mean: [4, 0, 2] }, { mean: [0, 1, -1] }, { mean: [0, 0, 0], variances: [9, 9, 25] }]] },
  published: { sizes: [[0.3, 0.56, 0.14]],
    means: [[[3.96, -0.03, 1.86], [-0.06, 0.99, -1.04], [-0.25, -0.31, -0.39]]],
    variances: [[[1.28, 0.98, 1.14], [1.11, 0.96, 0.97], [9.59, 6.97, 22.58]]] },
  correct: [98, 95, 70],
};

// prettier-ignore
export const PAPER_1_EXAMPLE_2: typeof PAPER_1_EXAMPLE_1 = {
  design: { units: 500, sizes: [0.3, 0.3, 0.3, 0.1], moves: [],
    waves: [[{ mean: [1, 0, 0] }, { mean: [-1, -2, 0], variances: [4, 1, 1] }, { mean: [-2, 1, 1], variances: [1, 1, 4] },
      { mean: [0, 0, 0], variances: [9, 9, 9] }]] },
  published: { sizes: [[0.29, 0.34, 0.28, 0.09]],
    means: [[[0.97, 0.05, 0.13], [-1.3, -1.74, 0.06], [-1.98, 1.05, 1.11], [0.54, -0.28, -0.79]]],
    variances: [[[0.99, 1.07, 0.91], [3.77, 1.27, 1.05], [1.51, 0.99, 4.31], [9.57, 10.55, 8.67]]] },
  correct: [73, 78, 77, 47],
};

// prettier-ignore
export const PAPER_2: typeof PAPER_1_EXAMPLE_1 = {
  design: { units: 470, sizes: [150 / 470, 100 / 470, 200 / 470, 20 / 470], moves: [],
    waves: [[{ mean: [-1, -2, 0], variances: [1, 2, 1] }, { mean: [1, 0, -2], variances: [1, 1, 2] }, { mean: [2, 1, 2] }, null]] },
  published: { sizes: [[0.304, 0.231, 0.422, 0.044]],
    // The table prints only the first mean of each cluster.
    means: [[[-1.19], [0.82], [1.94]]],
    variances: [[[1.03, 1.52, 0.97], [1.01, 0.98, 1.9], [0.96, 1.19, 1.08]]] },
  correct: [95, 92, 97, 55],
};

/** Percentages classified correctly at each wave, and at all of them. */
interface Accuracies {
  kMeans: number[];
  model: number[];
}

// prettier-ignore
export const PAPER_3_EXAMPLE_1: { design: Design; published: Published; correct: Accuracies } = {
  design: { units: 1100, sizes: [0.18, 0.23, 0.27, 0.32],
    waves: [
      [{ mean: [3, 0, 1], variances: [0.25, 1, 1] }, { mean: [-1, 0, 2], variances: [1, 0.5, 1] }, { mean: [-1, -2, -1] }, { mean: [1, 2, 3] }],
      [level(4, 1), level(4, -1), level(4, -2)]],
    moves: [[[0.7, 0.2, 0.1], [0.2, 0.5, 0.3], [0.2, 0.2, 0.6], [0.3, 0.3, 0.4]]] },
  published: { sizes: [[0.19, 0.22, 0.28, 0.31], [0.32, 0.27, 0.41]],
    means: [[[2.9, 0.07, 0.93], [-1.03, -0.02, 1.96], [-0.94, -1.96, -0.79], [0.95, 2, 3.02]],
      [[1.02, 0.98, 1.03, 0.99], [-0.96, -1.11, -1.03, -1.2], [-1.81, -1.88, -1.92, -1.83]]],
    variances: [[[0.35, 0.97, 0.85], [1.02, 0.45, 1], [0.93, 1.24, 1.09], [1.04, 0.99, 1.01]],
      [[1.17, 0.98, 1.03, 0.97], [1.48, 1.22, 0.9, 1.2], [1.06, 0.95, 1.23, 1.22]]],
    moves: [[[0.67, 0.18, 0.15], [0.22, 0.49, 0.29], [0.19, 0.19, 0.62], [0.28, 0.26, 0.45]]] },
  correct: { kMeans: [94, 87, 82], model: [93, 87, 81] },
};

// prettier-ignore
export const PAPER_3_EXAMPLE_2: typeof PAPER_3_EXAMPLE_1 = {
  design: { units: 2000, sizes: [0.1, 0.15, 0.2, 0.1, 0.15, 0.3],
    waves: [
      [[-3, -1, -3, -3], [-1, 0, -1, -1], [1, 0, 1, 1], [2, -1, 2, -1], [0, 2, 2, 0], [4, 3, 2, 1]].map((mean) => ({ mean })),
      [level(5, -2), level(5, 0), level(5, -1), level(5, 1)],
      [level(6, -1), { mean: [0, 2, 0, 1, 0, 2] }, level(6, 1), { mean: [3, 2, 1, 0, -1, -2] }, { mean: [-2, -1, 0, -1, -2, -3] }]],
    moves: [
      [[0.5, 0.2, 0.1, 0.2], [0.1, 0.4, 0.1, 0.4], [0.1, 0.4, 0.3, 0.2], [0.3, 0.2, 0.2, 0.3], [0.6, 0.1, 0.1, 0.2], [0.2, 0.4, 0.2, 0.2]],
      [[0.5, 0.2, 0.1, 0.1, 0.1], [0.3, 0.1, 0.2, 0.1, 0.3], [0.1, 0.6, 0.1, 0.1, 0.1], [0.2, 0.2, 0.2, 0.2, 0.2]]] },
  published: { sizes: [[0.1, 0.16, 0.16, 0.13, 0.16, 0.29], [0.26, 0.26, 0.22, 0.26], [0.27, 0.24, 0.17, 0.12, 0.21]],
    means: [
      [[-2.89, -0.91, -2.69, -2.77], [-1.08, 0.01, -0.94, -0.91], [0.96, 0, 0.89, 1.08], [1.76, -0.71, 1.8, -0.64], [0.11, 2, 2.02, 0.11], [3.99, 2.94, 1.95, 1]],
      [[-2.02, -1.95, -2.01, -1.94, -1.91], [0.08, 0.12, -0.03, -0.05, -0.08], [-0.81, -1.01, -0.96, -0.99, -0.87], [0.88, 0.92, 0.96, 0.96, 0.91]],
      [[-0.91, -0.98, -1.08, -0.95, -0.98, -0.83], [-0.1, 1.94, 0.12, 1.01, 0.1, 2.05], [1.07, 1.06, 0.88, 1.02, 1.04, 1.02],
        [3.14, 2.08, 0.88, 0.07, -0.96, -2.15], [-1.79, -1.07, 0.03, -1.04, -1.76, -2.83]]],
    moves: [
      [[0.48, 0.22, 0.16, 0.15], [0.07, 0.35, 0.11, 0.46], [0.1, 0.32, 0.36, 0.22], [0.3, 0.18, 0.22, 0.3], [0.52, 0.1, 0.12, 0.26], [0.22, 0.3, 0.27, 0.21]],
      [[0.45, 0.2, 0.13, 0.09, 0.12], [0.31, 0.08, 0.16, 0.11, 0.35], [0.08, 0.51, 0.17, 0.1, 0.14], [0.2, 0.2, 0.21, 0.18, 0.21]]] },
  correct: { kMeans: [88.9, 79.8, 91.1, 64.6], model: [90, 83.3, 89, 67] },
};

/** Paper III's prior. Its 5 degrees of freedom are improper for six variables, so that wave gets 6. */
export function longitudinalPrior({ waves }: Design): Prior {
  const own = waves.length > 2 ? { waves: { 3: { df: 6 } } } : {};
  return { size: 10, move: 5, center: 0, centerWeight: 1, df: 5, scale: 5, ...own };
}

export type Treatment = 'imputed in the sampler' | 'mean imputation' | 'deletion';

/** Paper IV, Tables 1 to 5: the estimation error of the means, and the percentage classified correctly, by wave. */
export interface GapResult {
  missing: number;
  treatment: Treatment;
  errors: number[];
  correct?: number[];
}

// prettier-ignore
export const PAPER_4: Record<'Separated' | 'Overlapping', GapResult[]> = {
  Separated: [
    { missing: 0, treatment: 'imputed in the sampler', errors: [0.00773, 0.00728, 0.01265], correct: [97.8, 98.4, 97.6] },
    { missing: 5, treatment: 'imputed in the sampler', errors: [0.00985, 0.00836, 0.01376], correct: [97.5, 97.6, 97.4] },
    { missing: 5, treatment: 'mean imputation', errors: [0.02201, 0.02981, 0.04058], correct: [95.9, 97.2, 95.8] },
    { missing: 5, treatment: 'deletion', errors: [0.11885, 0.04531, 0.05886] },
    { missing: 25, treatment: 'imputed in the sampler', errors: [0.0253, 0.01728, 0.02235], correct: [92.3, 94.2, 93.5] },
    { missing: 25, treatment: 'mean imputation', errors: [0.85948, 1.3857, 0.36259], correct: [59.1, 63.4, 88.3] },
    { missing: 40, treatment: 'imputed in the sampler', errors: [0.00844, 0.02548, 0.04545], correct: [86.2, 90.4, 90.5] },
    { missing: 40, treatment: 'mean imputation', errors: [2.03553, 2.33434, 2.05706], correct: [17.7, 35, 30.1] },
  ],
  Overlapping: [
    { missing: 0, treatment: 'imputed in the sampler', errors: [0.00869, 0.01062, 0.00791], correct: [92.8, 90.9, 96.2] },
    { missing: 5, treatment: 'imputed in the sampler', errors: [0.01015, 0.01233, 0.00831], correct: [91.1, 89.4, 95] },
    { missing: 5, treatment: 'mean imputation', errors: [0.01935, 0.02596, 0.01648], correct: [88.5, 88.7, 95.5] },
    { missing: 5, treatment: 'deletion', errors: [0.07826, 0.22881, 0.02063] },
    { missing: 25, treatment: 'imputed in the sampler', errors: [0.02908, 0.07202, 0.0323], correct: [81.4, 81.8, 88.75] },
    { missing: 25, treatment: 'mean imputation', errors: [0.75682, 0.56054, 0.58311], correct: [41.6, 47.5, 61] },
    { missing: 40, treatment: 'imputed in the sampler', errors: [0.02454, 0.02526, 0.02718], correct: [74.7, 80.4, 85.78] },
    { missing: 40, treatment: 'mean imputation', errors: [1.21787, 1.07643, 1.25841], correct: [28.4, 31, 30.5] },
  ],
};
