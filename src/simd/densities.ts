import { allocate, roundUp, simdOr, type Kernels } from './workspace';

/** A mean of e to this power is impossible for any count, and its square is still finite. */
const LARGEST_PREDICTOR = 100;
/** Stands for the open ends of an ordinal scale. */
export const FAR_THRESHOLD = 1e6;

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const softPlus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/**
 * Log densities of a batch of rows, less the terms that their linear predictors do not change. Write `values` and
 * `predictors`, and then read `logs`, their derivatives `slopes`, and `curvatures`, which are never negative.
 */
export class DensityBatch {
  readonly values: Float64Array;
  readonly predictors: Float64Array;
  readonly logs: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  /** Category c of an ordinal scale lies between thresholds c and c + 1. */
  readonly thresholds: Float64Array;
  private readonly kernels: Kernels | null;
  private readonly address: number;
  private readonly stride: number;

  constructor(
    readonly capacity: number,
    categories = 0,
  ) {
    const room = roundUp(capacity, 2);
    const { rows, thresholds, kernels } = simdOr(
      () => allocate({ rows: [Float64Array, 5 * room], thresholds: [Float64Array, categories + 1] }),
      () => ({
        rows: new Float64Array(5 * room),
        thresholds: new Float64Array(categories + 1),
        kernels: null,
      }),
    );
    const part = (j: number): Float64Array => rows.subarray(j * room, (j + 1) * room);
    this.values = part(0);
    this.predictors = part(1);
    this.logs = part(2);
    this.slopes = part(3);
    this.curvatures = part(4);
    this.thresholds = thresholds;
    this.kernels = kernels;
    this.address = rows.byteOffset;
    this.stride = room * rows.BYTES_PER_ELEMENT;
  }

  binary(count: number): void {
    if (this.kernels) return this.kernels.scoreBinary(this.address, this.stride, count);
    const { values, predictors } = this;
    for (let i = 0; i < count; i++) {
      const chance = logistic(predictors[i]);
      this.set(
        i,
        values[i] * predictors[i] - softPlus(predictors[i]),
        values[i] - chance,
        chance * (1 - chance),
      );
    }
  }

  ordinal(count: number): void {
    const { values, predictors, thresholds } = this;
    if (this.kernels)
      return this.kernels.scoreOrdinal(this.address, this.stride, count, thresholds.byteOffset);
    for (let i = 0; i < count; i++) {
      const below = thresholds[values[i]] - predictors[i];
      const above = predictors[i] - thresholds[values[i] + 1];
      const lower = logistic(below);
      const higher = logistic(above);
      this.set(
        i,
        -softPlus(below) - softPlus(above),
        lower - higher,
        lower * (1 - lower) + higher * (1 - higher),
      );
    }
  }

  /** Poisson where `dispersion` is 0, and otherwise negative binomial. `zeroOdds` are those of an extra zero. */
  counts(count: number, dispersion: number, zeroOdds: number): void {
    if (this.kernels)
      return this.kernels.scoreCounts(
        this.address,
        this.stride,
        count,
        dispersion,
        zeroOdds,
        LARGEST_PREDICTOR,
      );
    for (let i = 0; i < count; i++) {
      const value = this.values[i];
      const predictor = Math.min(this.predictors[i], LARGEST_PREDICTOR);
      const mean = Math.exp(predictor);
      const widening = 1 + dispersion * mean;
      const misfit = dispersion > 0 ? (value + 1 / dispersion) * Math.log1p(dispersion * mean) : mean;
      const slope = (value - mean) / widening;
      const curvature = (mean * (1 + dispersion * value)) / widening ** 2;
      if (value > 0 || zeroOdds === 0) {
        this.set(i, value * predictor - misfit, slope, curvature);
        continue;
      }
      const total = zeroOdds + Math.exp(-misfit);
      const share = Math.exp(-misfit) / total;
      this.set(
        i,
        Math.log(total),
        share * slope,
        Math.max(0, share * (curvature - (1 - share) * slope ** 2)),
      );
    }
  }

  set(row: number, log: number, slope: number, curvature: number): void {
    this.logs[row] = log;
    this.slopes[row] = slope;
    this.curvatures[row] = curvature;
  }
}
