import { sum } from 'd3-array';
import { transformsOf, type Transform } from '../../../inference/evidence/transforms';
import { solveUpper, squaredLength } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { PlainClassifier } from '../../../models/classifier';
import type { Setup } from '../../../models/definition';
import type { Model, Move, Sweep } from '../../../models/model';
import { tallyOf } from '../../../samplers/acceptance';
import { curvatureRoot } from '../../../samplers/curvature';
import { accepts } from '../../../samplers/metropolis';

/** Finding the curvature takes half the square of this many likelihoods. */
const MOST_PARAMETERS = 50;
/** Counted in sweeps of the warm-up. The mode search's short runs end before the first. */
const SETTLING = 110;
const WINDOW = 150;
const MOST_WINDOWS = 2;
/** Where no parameter follows its last value more closely than this, the other moves need no help. */
const SLUGGISH = 0.78;
/** Of the proposal's t distribution. */
const DEGREES = 12;
const TARGET = 0.3;
const ADAPTATION = 0.08;
/** A smaller turn is not worth its likelihoods. */
const LEAST_ANGLE = 0.2;

/** The first places of the tuning. An angle of 0 means that nothing has been learnt. */
const SWEEPS = 0;
const ANGLE = 1;
const VECTORS = ['centre', 'sums', 'squares', 'jumps', 'last'] as const;

type Learnt = Record<(typeof VECTORS)[number] | 'root', Float64Array>;

/**
 * Where clusters overlap, the parameters and the allocation hold each other back. This moves all parameters at once
 * with the allocation summed out, by a turn about the centre of a t distribution that the warm-up has fitted to the
 * posterior (a Crank–Nicolson step; Cotter et al. 2013). A quarter turn is an independent draw.
 */
class Leap implements Move {
  readonly name = 'All parameters at once';
  readonly stage = 'joint';
  readonly initialTuning: Float64Array;

  constructor(
    private readonly transforms: Transform[],
    private readonly size: number,
    private readonly model: Model,
    private readonly tries: number,
  ) {
    this.initialTuning = new Float64Array(2 + (VECTORS.length + size) * size);
  }

  run(state: Float64Array, sweep: Sweep): void {
    const { tuning, adapting } = sweep;
    if (adapting) this.learn(state, sweep);
    if (tuning[ANGLE] < LEAST_ANGLE) return;
    let { logLikelihood } = sweep;
    for (let attempt = 0; attempt < this.tries; attempt++) {
      const reached = this.turn(state, logLikelihood, sweep);
      logLikelihood = reached ?? logLikelihood;
      const change = ADAPTATION * (Number(reached !== null) - TARGET);
      if (adapting) tuning[ANGLE] = Math.min(Math.PI / 2, tuning[ANGLE] * Math.exp(change));
    }
    sweep.logLikelihood = logLikelihood;
  }

  private learnt(tuning: Float64Array): Learnt {
    const { size } = this;
    const vectors = VECTORS.map((name, j) => [name, tuning.subarray(2 + j * size, 2 + (j + 1) * size)]);
    return { ...Object.fromEntries(vectors), root: tuning.subarray(2 + VECTORS.length * size) };
  }

  /** Both return the log Jacobian. */
  private toFree(state: Float64Array, free: Float64Array, random: Random): number {
    return this.overTransforms(free, (transform, part) => transform.toFree(state, part, random));
  }

  private fromFree(free: Float64Array, state: Float64Array): number {
    return this.overTransforms(free, (transform, part) => transform.fromFree(part, state));
  }

  private overTransforms(
    free: Float64Array,
    apply: (transform: Transform, part: Float64Array) => number,
  ): number {
    let at = 0;
    let total = 0;
    for (const transform of this.transforms)
      total += apply(transform, free.subarray(at, (at += transform.dimension)));
    return total;
  }

  /** Returns the log likelihood that it has reached, or null where it stayed. */
  private turn(state: Float64Array, logLikelihood: number, sweep: Sweep): number | null {
    const { size } = this;
    const { random, target, tuning, allocation } = sweep;
    const { centre, root } = this.learnt(tuning);
    const free = new Float64Array(size);
    const logWeight = (at: Float64Array, logJacobian: number, whitened: Float64Array): number =>
      target.logPrior(at) +
      logJacobian +
      ((DEGREES + size) / 2) * Math.log(DEGREES + squaredLength(whitened));

    const logJacobian = this.toFree(state, free, random);
    const whitened = new Float64Array(size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) whitened[j] += root[i * size + j] * (free[i] - centre[i]);
    const before = logLikelihood + logWeight(state, logJacobian, whitened);

    const scale = Math.sqrt((DEGREES + squaredLength(whitened)) / (2 * random.gamma((DEGREES + size) / 2)));
    const kept = Math.cos(tuning[ANGLE]);
    const fresh = scale * Math.sin(tuning[ANGLE]);
    for (let i = 0; i < size; i++) whitened[i] = kept * whitened[i] + fresh * random.normal();
    free.set(whitened);
    solveUpper(root, size, free);
    for (let i = 0; i < size; i++) free[i] += centre[i];
    const proposal = state.slice();
    const after = logWeight(proposal, this.fromFree(free, proposal), whitened);

    const clusterOf = allocation.clusterOf.slice();
    const sizes = allocation.sizes.slice();
    const reached = target.classify(proposal, random);
    if (accepts(reached + after - before, random, tallyOf(sweep, this.name))) {
      state.set(proposal);
      return reached;
    }
    allocation.clusterOf.set(clusterOf);
    allocation.sizes.set(sizes);
    return null;
  }

  private learn(state: Float64Array, sweep: Sweep): void {
    const { tuning, random } = sweep;
    const seen = ++tuning[SWEEPS] - SETTLING;
    if (seen < 0) return;
    const { centre, sums, squares, jumps, last } = this.learnt(tuning);
    const free = new Float64Array(this.size);
    this.toFree(state, free, random);
    for (let i = 0; seen > 0 && i < this.size; i++) {
      sums[i] += free[i];
      squares[i] += free[i] ** 2;
      jumps[i] += (free[i] - last[i]) ** 2;
    }
    last.set(free);
    if (seen === 0 || seen % WINDOW !== 0) return;

    const means = sums.map((total) => total / WINDOW);
    const sds = squares.map((total, i) => Math.sqrt(total / WINDOW - means[i] ** 2));
    const isSluggish = sds.some((sd, i) => 1 - jumps[i] / (2 * WINDOW * sd ** 2) > SLUGGISH);
    for (const vector of [sums, squares, jumps]) vector.fill(0);
    const isAtItsBest = tuning[ANGLE] > 1;
    if (isAtItsBest) centre.set(centre.map((old, i) => (old + 2 * means[i]) / 3));
    else if (isSluggish && seen <= MOST_WINDOWS * WINDOW) this.fitProposal(state, means, sds, sweep);
  }

  private fitProposal(state: Float64Array, means: Float64Array, sds: Float64Array, sweep: Sweep): void {
    const { model } = this;
    const { target, tuning, allocation } = sweep;
    // Differences need double precision throughout, which the usual classifier does not have.
    const exact = new PlainClassifier(model.panel, allocation.sizes.length, (at, into) =>
      model.logLikelihoods(at, into),
    );
    const probabilities = new Float32Array(model.panel.units * allocation.sizes.length);
    const point = state.slice();
    const logPosterior = (free: Float64Array): number =>
      this.fromFree(free, point) +
      target.logPrior(point) +
      exact.probabilities(point, target.clusterPrior(point), probabilities);
    const found = curvatureRoot(logPosterior, means, sds);
    if (!found) return;
    const { centre, root } = this.learnt(tuning);
    centre.set(means);
    root.set(found);
    tuning[ANGLE] = 1;
  }
}

/** For a model whose fields are all in the layout. None where it has too many parameters. */
export function leapsOf({ layout }: Setup, model: Model, tries: number): Move[] {
  const transforms = layout.domains.flatMap((domain) => transformsOf(domain, new Map()));
  const size = sum(transforms, ({ dimension }) => dimension);
  return size <= MOST_PARAMETERS ? [new Leap(transforms, size, model, tries)] : [];
}
