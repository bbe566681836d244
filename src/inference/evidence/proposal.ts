import type { Random } from '../../math/random';
import type { Domain } from '../../models/domain';
import { fitNormal, SkewedNormal, type NormalShape } from './skewed-normal';
import { frequenciesOf, transformsOf, type Frequencies, type Transform } from './transforms';

/** A hidden path as a Markov chain with its own probabilities in every period. */
interface Path {
  at: number[];
  /** For each period, the chance of a 1 after a 0 and after a 1. */
  chances: number[][];
}

const before = (at: number[], state: Float64Array, t: number): number => (t === 0 ? 0 : state[at[t - 1]]);

function fitPath(at: number[], states: Float64Array[]): Path {
  const chances = at.map((index, t) => {
    const overall = (states.reduce((sum, state) => sum + state[index], 0) + 0.5) / (states.length + 1);
    return [0, 1].map((value) => {
      const after = states.filter((state) => before(at, state, t) === value);
      return (after.reduce((sum, state) => sum + state[index], 0) + overall) / (after.length + 1);
    });
  });
  return { at, chances };
}

function drawPath({ at, chances }: Path, state: Float64Array, random: Random): void {
  at.forEach((index, t) => (state[index] = Number(random.uniform() < chances[t][before(at, state, t)])));
}

function logDensityOfPath({ at, chances }: Path, state: Float64Array): number {
  return at.reduce((sum, index, t) => {
    const chance = chances[t][before(at, state, t)];
    return sum + Math.log(state[index] === 1 ? chance : 1 - chance);
  }, 0);
}

/** All of a state but its hidden paths, as unbounded coordinates. Both ways return the log Jacobian. */
class Coordinates {
  readonly values: Float64Array;
  private readonly parts: { transform: Transform; free: Float64Array }[];

  constructor(domains: Domain[], frequencies: Map<number, Frequencies>) {
    const transforms = domains.flatMap((domain) => transformsOf(domain, frequencies));
    this.values = new Float64Array(transforms.reduce((sum, transform) => sum + transform.dimension, 0));
    let at = 0;
    this.parts = transforms.map((transform) => ({
      transform,
      free: this.values.subarray(at, (at += transform.dimension)),
    }));
  }

  read(state: Float64Array, random: Random): number {
    return this.parts.reduce((sum, { transform, free }) => sum + transform.toFree(state, free, random), 0);
  }

  write(state: Float64Array): number {
    return this.parts.reduce((sum, { transform, free }) => sum + transform.fromFree(free, state), 0);
  }
}

/** A `Proposal` as plain data. */
export interface ProposalShape {
  /** Any draw. It supplies the entries that no domain covers, which are constants. */
  template: Float64Array;
  /** Of each whole number, by its place in the state. */
  frequencies: Map<number, Frequencies>;
  paths: Path[];
  normal: NormalShape;
}

export function fitProposal(
  domains: Domain[],
  states: Float64Array[],
  random: Random,
  correlated = true,
): ProposalShape {
  const wholes = domains.flatMap((domain) => (domain.kind === 'whole' ? domain.at : []));
  const frequencies = new Map(wholes.map((index) => [index, frequenciesOf(index, states)]));
  const coordinates = new Coordinates(domains, frequencies);
  const columns = Array.from(coordinates.values, () => new Float64Array(states.length));
  random.permutation(states.length).forEach((draw, place) => {
    coordinates.read(states[draw], random);
    coordinates.values.forEach((value, j) => (columns[j][place] = value));
  });
  return {
    template: states[0].slice(),
    frequencies,
    paths: domains.flatMap((domain) => (domain.kind === 'binaryPath' ? [fitPath(domain.at, states)] : [])),
    normal: fitNormal(columns, correlated),
  };
}

/** A distribution of states close to the posterior, fitted to its draws, with a density under the prior's measure. */
export class Proposal {
  /** Those of the state that it last read or drew: standard normal under the proposal. */
  readonly residuals: Float64Array;
  private readonly coordinates: Coordinates;
  private readonly normal: SkewedNormal;

  constructor(
    domains: Domain[],
    private readonly shape: ProposalShape,
    private readonly random: Random,
  ) {
    this.coordinates = new Coordinates(domains, shape.frequencies);
    this.normal = new SkewedNormal(shape.normal);
    this.residuals = new Float64Array(this.coordinates.values.length);
  }

  /** Writes a state, and returns its log density. */
  draw(into: Float64Array): number {
    for (let j = 0; j < this.residuals.length; j++) this.residuals[j] = this.random.normal();
    return this.stateOf(this.residuals, into);
  }

  /** The same for the state that has these residuals. Its hidden paths are drawn afresh. */
  stateOf(residuals: Float64Array, into: Float64Array): number {
    into.set(this.shape.template);
    const logDensity = this.normal.pointOf(residuals, this.coordinates.values);
    for (const path of this.shape.paths) drawPath(path, into, this.random);
    return this.withPaths(into, logDensity - this.coordinates.write(into));
  }

  logDensity(state: Float64Array): number {
    const logJacobian = this.coordinates.read(state, this.random);
    return this.withPaths(
      state,
      this.normal.residualsOf(this.coordinates.values, this.residuals) - logJacobian,
    );
  }

  private withPaths(state: Float64Array, logDensity: number): number {
    return this.shape.paths.reduce((sum, path) => sum + logDensityOfPath(path, state), logDensity);
  }
}
