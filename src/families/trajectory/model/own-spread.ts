import { range, sum } from 'd3-array';
import { diagonalMatrix } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { InverseWishart } from '../../../math/wishart';
import type { Setup } from '../../../models/definition';
import { namedAxis, type Field } from '../../../models/field';
import type { OutcomeSpec } from '../outcomes';
import { conversionOf, type Basis } from './basis';
import { keysOf, ownerAxis } from './shapes';
import { ownersOf, type Walkable } from './walk';

/** By default, the root of the inverse Wishart scale of a unit's own term, in standard deviations of the outcome. */
export const ownWidth = (order: number): number => (order === 0 ? 0.5 : 0.2);

/** The covariance of up to two deviations. What a unit does not have is 0. */
export interface Spread {
  first: number;
  between: number;
  second: number;
}

export const NO_SPREAD: Spread = { first: 0, between: 0, second: 0 };

/** A M Aᵀ, flat. */
function sandwich(outer: number[][], inner: ArrayLike<number>): number[] {
  const all = range(outer.length);
  return outer.flatMap((left) =>
    outer.map((right) => sum(all, (i) => sum(all, (j) => left[i] * inner[i * all.length + j] * right[j]))),
  );
}

function inverse([[a, b = 0], [c, d] = [0, 1]]: number[][], size: number): number[][] {
  const whole = [
    [d, -b],
    [-c, a],
  ];
  return whole.slice(0, size).map((row) => row.slice(0, size).map((entry) => entry / (a * d - b * c)));
}

/** The covariance of the units' own levels and slopes, for all clusters or for each. */
export class OwnSpread implements Walkable {
  readonly field: Field;
  readonly directions: number;
  /** Of the matrix: 1 or 2. */
  readonly size: number;
  private readonly df: number;
  private readonly scale: Float64Array;
  private readonly wishart: InverseWishart;

  constructor(setup: Setup, spec: OutcomeSpec, { random: terms }: Basis) {
    const { prior, ownCovariance } = setup.analysis;
    const size = terms.length;
    const conversion = conversionOf(terms);
    const axis = namedAxis(terms.map(({ name }) => name));
    this.field = setup.layout.add({
      name: 'covariance',
      keys: keysOf(spec),
      axes: [ownerAxis(setup, ownCovariance), axis, axis],
      domain: 'covariance',
      valuesOf: (state) =>
        range(ownersOf(this)).flatMap((k) => sandwich(conversion, this.field.of(state, k))),
    });
    this.size = size;
    this.directions = 2 * size - 1;
    this.df = prior.df!;
    const given =
      typeof prior.scale === 'number' ? diagonalMatrix(terms.map(() => prior.scale as number)) : prior.scale;
    this.scale = Float64Array.from(
      given
        ? sandwich(inverse(conversion, size), given.flat())
        : diagonalMatrix(terms.map(({ order }) => (spec.sd * ownWidth(order)) ** 2)).flat(),
    );
    this.wishart = new InverseWishart(size);
  }

  of(state: Float64Array, cluster: number): Spread {
    const at = this.field.at(cluster);
    const isPair = this.size === 2;
    return { first: state[at], between: isPair ? state[at + 1] : 0, second: isPair ? state[at + 3] : 0 };
  }

  reset(state: Float64Array): void {
    for (let k = 0; k < ownersOf(this); k++) this.field.of(state, k).set(this.scale);
  }

  /** Stretches the first deviation, or what it leaves open of the second, or adds some of the first to the second. */
  shift(state: Float64Array, owner: number, direction: number, step: number): number {
    if (direction === 0) return this.stretch(state, owner, 0, step / 2);
    const { first, between, second } = this.of(state, owner);
    const open = second - between ** 2 / first;
    const matrix = this.field.of(state, owner);
    if (direction === 1) {
      matrix[3] += open * Math.expm1(step);
      return step;
    }
    matrix.fill(between + step * Math.sqrt(open * first), 1, 3);
    matrix[3] = open + matrix[1] ** 2 / first;
    return 0;
  }

  /** As if one deviation of every unit were e^step times as large. Returns the log Jacobian. */
  stretch(state: Float64Array, owner: number, term: number, step: number): number {
    for (let other = 0; other < this.size; other++) {
      state[this.field.at(owner, term, other)] *= Math.exp(step);
      state[this.field.at(owner, other, term)] *= Math.exp(step);
    }
    return (this.size + 1) * step;
  }

  /** Given so many units, and the sums of the products of their deviations. */
  draw(state: Float64Array, owner: number, units: number, sums: Spread, random: Random): void {
    const products = [sums.first, sums.between, sums.between, sums.second];
    const scale = this.scale.map((entry, at) => entry + products[at]);
    this.wishart.draw(this.df + units, scale, random, this.field.of(state, owner));
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < ownersOf(this); k++) this.draw(state, k, 0, NO_SPREAD, random);
  }

  logPrior(state: Float64Array): number {
    let total = 0;
    for (let k = 0; k < ownersOf(this); k++)
      total += this.wishart.logDensity(this.df, this.scale, this.field.of(state, k));
    return total;
  }
}

/** The lower Cholesky factor of a spread, in the same three places. */
export function rootOfSpread({ first, between, second }: Spread): Spread {
  const root = Math.sqrt(first);
  const shared = root > 0 ? between / root : 0;
  return { first: root, between: shared, second: Math.sqrt(Math.max(0, second - shared ** 2)) };
}

/** Two numbers that are normal around 0. */
export function drawPair(spread: Spread, random: Random): [number, number] {
  if (spread.first === 0) return [0, 0];
  const root = rootOfSpread(spread);
  const common = random.normal();
  return [root.first * common, root.between * common + root.second * random.normal()];
}
