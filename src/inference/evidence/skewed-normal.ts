import { mean, variance } from '../../math/estimate';
import type { Random } from '../../math/random';
import { LOG_TWO_PI } from '../../math/special';

const MOST_PARENTS = 30;
/** Above it, correlations are estimated from fewer draws, to bound the work. */
const MOST_PRODUCTS = 4e8;

/** Takes the skew out of one coordinate (Yeo & Johnson 2000), and standardises it. */
class Warp {
  private readonly centre: number;
  private readonly scale: number;
  private readonly power: number;
  private shift = 0;
  private stretch = 1;

  /** Leaves `values` warped. */
  constructor(values: Float64Array) {
    this.centre = mean(values);
    this.scale = Math.sqrt(variance(values)) || 1;
    const skewness = mean(values.map((value) => ((value - this.centre) / this.scale) ** 3));
    this.power = Math.min(1.7, Math.max(0.3, 1 - skewness / 3));
    const warped = values.map((value) => this.forward(value));
    this.shift = mean(warped);
    this.stretch = Math.sqrt(variance(warped)) || 1;
    warped.forEach((value, i) => (values[i] = (value - this.shift) / this.stretch));
  }

  forward(value: number): number {
    const x = (value - this.centre) / this.scale;
    const power = this.powerAt(x);
    return ((Math.sign(x) * Math.expm1(power * Math.log1p(Math.abs(x)))) / power - this.shift) / this.stretch;
  }

  backward(warped: number): number {
    const y = warped * this.stretch + this.shift;
    const power = this.powerAt(y);
    return this.centre + this.scale * Math.sign(y) * Math.expm1(Math.log1p(power * Math.abs(y)) / power);
  }

  logSlope(value: number): number {
    const x = (value - this.centre) / this.scale;
    return (this.powerAt(x) - 1) * Math.log1p(Math.abs(x)) - Math.log(this.scale * this.stretch);
  }

  private powerAt(x: number): number {
    return x >= 0 ? this.power : 2 - this.power;
  }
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

/**
 * A normal distribution of warped coordinates, each regressed on the few earlier ones that matter. Unlike a full
 * covariance, that can be estimated from a few thousand draws of a thousand parameters.
 */
export class SkewedNormal {
  private readonly warps: Warp[];
  private readonly regressions: Regression[];
  private readonly warped: Float64Array;

  /** `columns` holds each coordinate's draws, in an order whose every beginning is a fair sample. It is overwritten. */
  constructor(columns: Float64Array[]) {
    this.warps = columns.map((values) => new Warp(values));
    this.warped = new Float64Array(columns.length);
    const count = Math.min(
      columns[0]?.length ?? 0,
      Math.max(200, Math.floor((2 * MOST_PRODUCTS) / columns.length ** 2)),
    );
    const products = columns.map((a, i) =>
      Float64Array.from({ length: i + 1 }, (_, j) => meanProduct(a, columns[j], count)),
    );
    const product = (a: number, b: number): number => (a > b ? products[a][b] : products[b][a]);
    const penalty = 2 + Math.log(columns.length) ** 2 / 6;
    this.regressions = columns.map((_, target) => regress(target, product, count, penalty));
  }

  draw(random: Random, into: Float64Array): void {
    this.regressions.forEach((regression, j) => {
      this.warped[j] = this.predicted(regression) + regression.sd * random.normal();
      into[j] = this.warps[j].backward(this.warped[j]);
    });
  }

  logDensity(point: Float64Array): number {
    return this.regressions.reduce((sum, regression, j) => {
      this.warped[j] = this.warps[j].forward(point[j]);
      const z = (this.warped[j] - this.predicted(regression)) / regression.sd;
      return sum - (z * z + LOG_TWO_PI) / 2 - Math.log(regression.sd) + this.warps[j].logSlope(point[j]);
    }, 0);
  }

  private predicted({ parents, slopes }: Regression): number {
    let sum = 0;
    for (let k = 0; k < parents.length; k++) sum += slopes[k] * this.warped[parents[k]];
    return sum;
  }
}
