import { mean, variance } from '../../math/estimate';
import { LOG_TWO_PI } from '../../math/special';

const MOST_PARENTS = 30;
/** Above it, correlations are estimated from fewer draws, to bound the work. */
const MOST_PRODUCTS = 4e8;

/** Takes the skew out of one coordinate (Yeo & Johnson 2000), and standardises it. */
interface Warp {
  centre: number;
  scale: number;
  power: number;
  shift: number;
  stretch: number;
}

const powerAt = ({ power }: Warp, x: number): number => (x >= 0 ? power : 2 - power);

function forward(warp: Warp, value: number): number {
  const x = (value - warp.centre) / warp.scale;
  const power = powerAt(warp, x);
  return ((Math.sign(x) * Math.expm1(power * Math.log1p(Math.abs(x)))) / power - warp.shift) / warp.stretch;
}

function backward(warp: Warp, warped: number): number {
  const y = warped * warp.stretch + warp.shift;
  const power = powerAt(warp, y);
  return warp.centre + warp.scale * Math.sign(y) * Math.expm1(Math.log1p(power * Math.abs(y)) / power);
}

function logSlope(warp: Warp, value: number): number {
  const x = (value - warp.centre) / warp.scale;
  return (powerAt(warp, x) - 1) * Math.log1p(Math.abs(x)) - Math.log(warp.scale * warp.stretch);
}

/** Leaves `values` warped. */
function fitWarp(values: Float64Array): Warp {
  const centre = mean(values);
  const scale = Math.sqrt(variance(values)) || 1;
  const skewness = mean(values.map((value) => ((value - centre) / scale) ** 3));
  const power = Math.min(1.7, Math.max(0.3, 1 - skewness / 3));
  const unskewing = { centre, scale, power, shift: 0, stretch: 1 };
  const warped = values.map((value) => forward(unskewing, value));
  const shift = mean(warped);
  const stretch = Math.sqrt(variance(warped)) || 1;
  warped.forEach((value, i) => (values[i] = (value - shift) / stretch));
  return { centre, scale, power, shift, stretch };
}

interface Regression {
  parents: number[];
  slopes: number[];
  sd: number;
}

function meanProduct(a: Float64Array, b: Float64Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum / count;
}

/** Forward selection among the earlier coordinates, by Gram–Schmidt on their mean products. */
function regress(
  target: number,
  product: (a: number, b: number) => number,
  count: number,
  penalty: number,
): Regression {
  const left = Float64Array.from({ length: target + 1 }, (_, j) => product(j, j));
  const shared = Float64Array.from({ length: target + 1 }, (_, j) => product(target, j));
  const parents: number[] = [];
  const loadings: Float64Array[] = [];
  while (parents.length < Math.min(MOST_PARENTS, count / 10)) {
    let best = -1;
    let gain = (left[target] * penalty) / count;
    for (let j = 0; j < target; j++)
      if (left[j] > 1e-10 && shared[j] ** 2 / left[j] > gain) [best, gain] = [j, shared[j] ** 2 / left[j]];
    if (best < 0) break;
    const norm = Math.sqrt(left[best]);
    const loading = left.map(
      (_, j) =>
        loadings.reduce((rest, earlier) => rest - earlier[j] * earlier[best], product(best, j)) / norm,
    );
    loading.forEach((value, j) => {
      left[j] -= value * value;
      shared[j] -= value * loading[target];
    });
    parents.push(best);
    loadings.push(loading);
  }
  const slopes = parents.map(() => 0);
  for (let k = parents.length - 1; k >= 0; k--) {
    const explained = parents.reduce(
      (sum, parent, later) => sum + (later > k ? loadings[k][parent] * slopes[later] : 0),
      0,
    );
    slopes[k] = (loadings[k][target] - explained) / loadings[k][parents[k]];
  }
  return { parents, slopes, sd: Math.sqrt(Math.max(left[target], 1e-12)) };
}

/** The coordinates of a `SkewedNormal`, as plain data. */
export interface NormalShape {
  warps: Warp[];
  regressions: Regression[];
}

/** `columns` holds each coordinate's draws, in an order whose every beginning is a fair sample. It is overwritten. */
export function fitNormal(columns: Float64Array[], correlated: boolean): NormalShape {
  const warps = columns.map(fitWarp);
  if (!correlated) return { warps, regressions: warps.map(() => ({ parents: [], slopes: [], sd: 1 })) };
  const count = Math.min(
    columns[0]?.length ?? 0,
    Math.max(200, Math.floor((2 * MOST_PRODUCTS) / columns.length ** 2)),
  );
  const products = columns.map((a, i) =>
    Float64Array.from({ length: i + 1 }, (_, j) => meanProduct(a, columns[j], count)),
  );
  const product = (a: number, b: number): number => (a > b ? products[a][b] : products[b][a]);
  const penalty = 2 + Math.log(columns.length) ** 2 / 6;
  return { warps, regressions: columns.map((_, target) => regress(target, product, count, penalty)) };
}

/**
 * A normal distribution of warped coordinates, each regressed on the few earlier ones that matter. Unlike a full
 * covariance, that can be estimated from a few thousand draws of a thousand parameters.
 */
export class SkewedNormal {
  private readonly warped: Float64Array;

  constructor(private readonly shape: NormalShape) {
    this.warped = new Float64Array(shape.warps.length);
  }

  /** Writes the point that has these standard normal residuals, and returns its log density. */
  pointOf(residuals: Float64Array, into: Float64Array): number {
    const { warps, regressions } = this.shape;
    return regressions.reduce((sum, regression, j) => {
      this.warped[j] = this.predicted(regression) + regression.sd * residuals[j];
      into[j] = backward(warps[j], this.warped[j]);
      return sum + this.logDensityOf(j, residuals[j], into[j]);
    }, 0);
  }

  /** The way back, which returns the same. */
  residualsOf(point: Float64Array, into: Float64Array): number {
    const { warps, regressions } = this.shape;
    return regressions.reduce((sum, regression, j) => {
      this.warped[j] = forward(warps[j], point[j]);
      into[j] = (this.warped[j] - this.predicted(regression)) / regression.sd;
      return sum + this.logDensityOf(j, into[j], point[j]);
    }, 0);
  }

  private logDensityOf(j: number, residual: number, value: number): number {
    const { warps, regressions } = this.shape;
    return -(residual * residual + LOG_TWO_PI) / 2 - Math.log(regressions[j].sd) + logSlope(warps[j], value);
  }

  private predicted({ parents, slopes }: Regression): number {
    let sum = 0;
    for (let k = 0; k < parents.length; k++) sum += slopes[k] * this.warped[parents[k]];
    return sum;
  }
}
