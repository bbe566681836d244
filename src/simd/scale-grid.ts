import { allocate, simdOr, type Workspace } from './workspace';

/** A tail ends this far below the peak, in logs. */
const TAIL = 12;
const MOST_NODES = 4096;
/** In single precision the error grows with the shape; up to here it stays near 1e-5. */
const LARGEST_SINGLE_SHAPE = 100;

/** A little over a standard deviation of log λ, which leaves an error near 1e-5. */
const stepFor = (shape: number): number => 1.1 / Math.sqrt(shape + 3);

/**
 * The function λ^shape · exp(−rate · λ) · ∏ⱼ (1 + λ spreadⱼ)^−½ · exp(−½ λ misfitⱼ / (1 + λ spreadⱼ)) on an even grid in
 * log λ. The product falls as λ grows, so the walk starts at the mode of the first two factors, and ends upwards where
 * the function is small. Downwards it ends where a bound on the function is small and falling: no mode is missed.
 */
export interface ScaleGrid {
  readonly spreads: Float64Array;
  readonly misfits: Float64Array;
  /** The log of its integral over log λ. */
  integrate(shape: number, rate: number): number;
  /** The λ at the share `uniform` of its sum, on the grid moved by `shift` steps. */
  pick(shape: number, rate: number, shift: number, uniform: number): number;
}

class PlainGrid implements ScaleGrid {
  private readonly scales = new Float64Array(MOST_NODES);
  private readonly exponents = new Float64Array(MOST_NODES);
  private readonly weights = new Float64Array(MOST_NODES);
  private nodes = 0;
  private peak = 0;

  constructor(
    readonly spreads: Float64Array,
    readonly misfits: Float64Array,
  ) {}

  /** Returns the sum of the weights, which are relative to exp(peak). */
  private weigh(shape: number, rate: number, shift: number): number {
    const { spreads, misfits, scales, exponents, weights } = this;
    const step = stepFor(shape);
    let nodes = 0;
    let peak = -Infinity;
    for (let direction = 1; direction >= -1; direction -= 2) {
      const ratio = Math.exp(direction * step);
      let log = (direction > 0 ? shift : shift - 1) * step;
      for (
        let scale = (shape / rate) * Math.exp(log);
        nodes < MOST_NODES;
        scale *= ratio, log += direction * step
      ) {
        let determinant = 1;
        let slope = rate;
        for (let j = 0; j < spreads.length; j++) {
          determinant *= 1 + scale * spreads[j];
          slope += misfits[j] / (2 + 2 * scale * spreads[j]);
        }
        const exponent = shape * log - scale * slope;
        exponents[nodes] = exponent;
        scales[nodes] = scale;
        weights[nodes++] = 1 / Math.sqrt(determinant);
        if (exponent > peak) peak = exponent;
        // Below, each effect's factor may give back up to half of a power of λ.
        if (
          direction > 0
            ? exponent < peak - TAIL
            : exponent - (spreads.length * log) / 2 < peak - TAIL && scale * slope < shape
        )
          break;
      }
    }
    let total = 0;
    for (let node = 0; node < nodes; node++) {
      weights[node] *= Math.exp(exponents[node] - peak);
      total += weights[node];
    }
    this.nodes = nodes;
    this.peak = peak;
    return total;
  }

  integrate(shape: number, rate: number): number {
    return Math.log(stepFor(shape) * this.weigh(shape, rate, 0)) + this.peak + shape * Math.log(shape / rate);
  }

  pick(shape: number, rate: number, shift: number, uniform: number): number {
    let left = uniform * this.weigh(shape, rate, shift);
    let node = 0;
    while (node < this.nodes - 1 && (left -= this.weights[node]) > 0) node++;
    return this.scales[node];
  }
}

const layoutOf = (size: number) =>
  ({ spreads: [Float64Array, size], misfits: [Float64Array, size] }) as const;

/** Four nodes at a time in single precision. Where that cannot do, the kernel gives NaN and the plain grid takes over. */
class KernelGrid extends PlainGrid {
  private readonly kernels: Workspace<ReturnType<typeof layoutOf>>['kernels'];
  private readonly spreadsAt: number;
  private readonly misfitsAt: number;

  constructor(size: number) {
    const { spreads, misfits, kernels } = allocate(layoutOf(size));
    super(spreads, misfits);
    this.kernels = kernels;
    this.spreadsAt = spreads.byteOffset;
    this.misfitsAt = misfits.byteOffset;
  }

  override integrate(shape: number, rate: number): number {
    const { kernels, spreadsAt, misfitsAt, spreads } = this;
    const log =
      shape > LARGEST_SINGLE_SHAPE
        ? NaN
        : kernels.integrateScale(spreadsAt, misfitsAt, spreads.length, shape, rate, stepFor(shape), TAIL);
    return Number.isFinite(log) ? log : super.integrate(shape, rate);
  }

  override pick(shape: number, rate: number, shift: number, uniform: number): number {
    const { kernels, spreadsAt, misfitsAt, spreads } = this;
    const scale =
      shape > LARGEST_SINGLE_SHAPE
        ? NaN
        : kernels.pickScale(
            spreadsAt,
            misfitsAt,
            spreads.length,
            shape,
            rate,
            stepFor(shape),
            TAIL,
            shift,
            uniform,
          );
    return scale > 0 ? scale : super.pick(shape, rate, shift, uniform);
  }
}

export function scaleGridOf(size: number): ScaleGrid {
  return simdOr(
    () => new KernelGrid(size),
    () => new PlainGrid(new Float64Array(size), new Float64Array(size)),
  );
}
