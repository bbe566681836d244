import { logNormalDensity, logNormalTail, MILLS_SERIES } from '../math/normal-tail';
import type { Kernels } from './workspace';

/** A mean of e to this power is impossible for any count, and its square is still finite. */
const LARGEST_PREDICTOR = 100;
/** Stands for the open ends of an ordinal scale. */
export const FAR_THRESHOLD = 1e6;

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const softPlus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/** For batches of an even `capacity`. */
export const batchLayout = (
  capacity: number,
  categories: number,
): Record<'batch' | 'thresholds' | 'series', [Float64ArrayConstructor, number]> => ({
  batch: [Float64Array, 5 * capacity],
  thresholds: [Float64Array, categories + 1],
  series: [Float64Array, MILLS_SERIES.length],
});

type Space = Record<keyof ReturnType<typeof batchLayout>, Float64Array> & { kernels: Kernels | null };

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
  readonly capacity: number;
  readonly address: number;
  /** From one of the arrays to the next, in bytes. */
  readonly stride: number;
  private readonly series: Float64Array;

  constructor({ batch: rows, thresholds, series, kernels }: Space) {
    const room = rows.length / 5;
    const part = (j: number): Float64Array => rows.subarray(j * room, (j + 1) * room);
    series.set(MILLS_SERIES);
    this.series = series;
    this.capacity = room;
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

  /** Normal, where a value at the floor or the ceiling stands for all beyond it. */
  censored(count: number, sd: number, floor: number, ceiling: number): void {
    if (this.kernels)
      return this.kernels.scoreCensored(
        this.address,
        this.stride,
        count,
        sd,
        floor,
        ceiling,
        this.series.byteOffset,
      );
    const { values, predictors } = this;
    for (let i = 0; i < count; i++) {
      const gap = (values[i] - predictors[i]) / sd;
      if (values[i] > floor && values[i] < ceiling) {
        this.set(i, (-gap * gap) / 2, gap / sd, 1 / sd ** 2);
        continue;
      }
      const side = values[i] > floor ? 1 : -1;
      const logTail = logNormalTail(side * gap);
      const hazard = Math.exp(logNormalDensity(gap) - logTail);
      this.set(i, logTail, (side * hazard) / sd, Math.max(0, hazard * (hazard - side * gap)) / sd ** 2);
    }
  }

  private set(row: number, log: number, slope: number, curvature: number): void {
    this.logs[row] = log;
    this.slopes[row] = slope;
    this.curvatures[row] = curvature;
  }
}
