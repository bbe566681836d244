import type { Random } from '../../math/random';
import type { Domain } from '../../models/domain';
import { SkewedNormal } from './skewed-normal';
import { transformsOf, type Transform } from './transforms';

/** A hidden path as a Markov chain with its own probabilities in every period. */
class PathProposal {
  /** For each period, the chance of a 1 after a 0 and after a 1. */
  private readonly chances: number[][];

  constructor(
    private readonly at: number[],
    states: Float64Array[],
  ) {
    this.chances = at.map((index, t) => {
      const overall = (states.reduce((sum, state) => sum + state[index], 0) + 0.5) / (states.length + 1);
      return [0, 1].map((before) => {
        const after = states.filter((state) => this.before(state, t) === before);
        return (after.reduce((sum, state) => sum + state[index], 0) + overall) / (after.length + 1);
      });
    });
  }

  draw(state: Float64Array, random: Random): void {
    this.at.forEach(
      (index, t) => (state[index] = Number(random.uniform() < this.chances[t][this.before(state, t)])),
    );
  }

  logDensity(state: Float64Array): number {
    return this.at.reduce((sum, index, t) => {
      const chance = this.chances[t][this.before(state, t)];
      return sum + Math.log(state[index] === 1 ? chance : 1 - chance);
    }, 0);
  }

  private before(state: Float64Array, t: number): number {
    return t === 0 ? 0 : state[this.at[t - 1]];
  }
}

/** A distribution of states close to the posterior, fitted to its draws, with a density under the prior's measure. */
export class Proposal {
  private readonly transforms: { transform: Transform; free: Float64Array }[];
  private readonly paths: PathProposal[];
  private readonly free: Float64Array;
  private readonly normal: SkewedNormal;

  constructor(
    domains: Domain[],
    private readonly states: Float64Array[],
    private readonly random: Random,
  ) {
    const transforms = domains.flatMap((domain) => transformsOf(domain, states));
    this.free = new Float64Array(transforms.reduce((sum, transform) => sum + transform.dimension, 0));
    let at = 0;
    this.transforms = transforms.map((transform) => ({
      transform,
      free: this.free.subarray(at, (at += transform.dimension)),
    }));
    this.paths = domains.flatMap((domain) =>
      domain.kind === 'binaryPath' ? [new PathProposal(domain.at, states)] : [],
    );
    const columns = Array.from(this.free, () => new Float64Array(states.length));
    random.permutation(states.length).forEach((draw, place) => {
      this.toFree(states[draw]);
      this.free.forEach((value, j) => (columns[j][place] = value));
    });
    this.normal = new SkewedNormal(columns);
  }

  /** Writes a state, and returns its log density. */
  draw(into: Float64Array): number {
    // Entries that no domain covers are constants, which any draw supplies.
    into.set(this.states[0]);
    this.normal.draw(this.random, this.free);
    for (const path of this.paths) path.draw(into, this.random);
    return this.densityAt(
      into,
      this.transforms.reduce((sum, { transform, free }) => sum + transform.fromFree(free, into), 0),
    );
  }

  logDensity(state: Float64Array): number {
    return this.densityAt(state, this.toFree(state));
  }

  private toFree(state: Float64Array): number {
    return this.transforms.reduce(
      (sum, { transform, free }) => sum + transform.toFree(state, free, this.random),
      0,
    );
  }

  private densityAt(state: Float64Array, logJacobian: number): number {
    return this.paths.reduce(
      (sum, path) => sum + path.logDensity(state),
      this.normal.logDensity(this.free) - logJacobian,
    );
  }
}
