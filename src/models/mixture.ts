import type { ParameterName } from '../analysis/result';
import type { ClusterCount, CompleteAnalysis } from '../analysis/schema';
import type { Panel } from '../data/panel';
import type { Random } from '../math/random';
import { classifierOf } from './classifier';
import { columnCount, shiftedDomain } from './labels';
import { buildMembership } from './membership';
import type { Allocation, Block, Classifier, Domain, LabelSet, Membership, Model, Step } from './model';
import { familyOf } from './registry';

/** A model with its membership: the whole posterior. Its state is that of membership, then that of the model. */
export class Mixture implements Block {
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly initialTuning: Float64Array;

  readonly labelSets: LabelSet[];
  /** Of the first label set. */
  readonly columns: number;
  /** As the last sweep drew it. */
  readonly allocation: Allocation;
  private readonly classifier: Classifier;

  constructor(
    readonly panel: Panel,
    readonly model: Model,
    readonly membership: Membership,
  ) {
    this.stateSize = membership.stateSize + model.stateSize;
    this.domains = [
      ...membership.domains,
      ...model.domains.map((domain) => shiftedDomain(domain, membership.stateSize)),
    ];
    this.parameters = [...membership.parameters, ...model.parameters];
    this.initialTuning = Float64Array.from([
      ...(membership.initialTuning ?? []),
      ...(model.initialTuning ?? []),
    ]);

    this.labelSets = model.labelSets;
    this.columns = columnCount(model.labelSets[0]);
    this.allocation = { clusterOf: new Uint8Array(panel.units), sizes: new Float64Array(this.columns) };
    this.classifier =
      model.classifier ??
      classifierOf(panel, this.columns, (state, into) => model.logLikelihoods(state, into));
  }

  membershipState(state: Float64Array): Float64Array {
    return state.subarray(0, this.membership.stateSize);
  }

  modelState(state: Float64Array): Float64Array {
    return state.subarray(this.membership.stateSize);
  }

  /** Draws the allocation, and returns the state's log mixture likelihood. */
  classify(state: Float64Array, random: Random): number {
    const prior = this.membership.clusterPrior(this.membershipState(state));
    return this.classifier.draw(this.modelState(state), prior, random, this.allocation);
  }

  /** Algorithm 1 of Frühwirth-Schnatter & Pamminger (2009). Returns the log likelihood of the state it began with. */
  sweep(state: Float64Array, step: Step): number {
    const logLikelihood = this.classify(state, step.random);
    this.model.updateWhole?.(this, state, logLikelihood, this.stepsOf(step)[1]);
    this.update(state, this.allocation, step);
    this.model.updateCollapsed?.(
      this.modelState(state),
      () => this.membership.clusterPrior(this.membershipState(state)),
      this.stepsOf(step)[1],
    );
    return logLikelihood;
  }

  /** Writes units × columns of the first label set, and returns the log mixture likelihood. */
  probabilities(state: Float64Array, into: Float32Array): number {
    const prior = this.membership.clusterPrior(this.membershipState(state));
    return this.classifier.probabilities(this.modelState(state), prior, into);
  }

  /** Units × columns of every label set. The first is `scratch`. */
  allProbabilities(state: Float64Array, scratch: Float32Array): Float32Array[] {
    this.probabilities(state, scratch);
    return [scratch, ...(this.model.laterProbabilities?.(this.modelState(state), scratch) ?? [])];
  }

  /** A new panel, with the units' clusters drawn from membership alone. */
  simulate(state: Float64Array, random: Random): { panel: Panel; clusterOf: Uint8Array } {
    const { logProbabilities, rowOfUnit } = this.membership.clusterPrior(this.membershipState(state));
    const probabilities = Float64Array.from(logProbabilities, Math.exp);
    const clusterOf = new Uint8Array(this.panel.units).map((_, unit) =>
      random.categorical(probabilities, (rowOfUnit?.[unit] ?? 0) * this.columns, this.columns),
    );
    return { panel: this.model.simulate(this.modelState(state), clusterOf, random), clusterOf };
  }

  allocationOf(clusterOf: Uint8Array): Allocation {
    const sizes = new Float64Array(this.columns);
    for (let unit = 0; unit < clusterOf.length; unit++)
      sizes[clusterOf[unit]] += this.panel.weights?.[unit] ?? 1;
    return { clusterOf, sizes };
  }

  report(state: Float64Array, into: Float64Array): void {
    this.membership.report(this.membershipState(state), into);
    const logSizes = this.panel.covariates
      ? undefined
      : this.membership.clusterPrior(this.membershipState(state)).logProbabilities;
    this.model.report(this.modelState(state), into.subarray(this.membership.parameters.length), logSizes);
  }

  start(state: Float64Array, allocation: Allocation, random: Random): void {
    this.membership.start(this.membershipState(state), allocation, random);
    this.model.start(this.modelState(state), allocation, random);
  }

  update(state: Float64Array, allocation: Allocation, step: Step): void {
    const [ofMembership, ofModel] = this.stepsOf(step);
    this.membership.update(this.membershipState(state), allocation, ofMembership);
    this.model.update(this.modelState(state), allocation, ofModel);
  }

  permute(state: Float64Array, set: number, order: ArrayLike<number>): void {
    if (this.labelSets[set].follows) return;
    this.membership.permute(this.membershipState(state), set, order);
    this.model.permute(this.modelState(state), set, order);
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.membership.drawPrior(this.membershipState(state), random);
    this.model.drawPrior(this.modelState(state), random);
  }

  logPrior(state: Float64Array): number {
    return (
      this.membership.logPrior(this.membershipState(state)) + this.model.logPrior(this.modelState(state))
    );
  }

  cautions(probabilities: Float32Array[]): string[] {
    return [this.membership, this.model].flatMap((block) => block.cautions?.(probabilities) ?? []);
  }

  priorOnly(probabilities: Float32Array[]): number[] {
    const ofModel = this.model.priorOnly?.(probabilities) ?? [];
    const ofMembership = this.membership.priorOnly?.(probabilities) ?? [];
    return [...ofMembership, ...ofModel.map((i) => i + this.membership.parameters.length)];
  }

  /** The step as membership and the model each see it, with their own part of the tuning. */
  private stepsOf({ random, tuning, adapting }: Step): [Step, Step] {
    const split = this.membership.initialTuning?.length ?? 0;
    return [
      { random, adapting, tuning: tuning.subarray(0, split) },
      { random, adapting, tuning: tuning.subarray(split) },
    ];
  }
}

/** One posterior, as plain data that a worker can be sent. */
export interface Problem {
  panel: Panel;
  analysis: CompleteAnalysis;
  clusters: ClusterCount;
}

export function buildMixture({ panel, analysis, clusters }: Problem): Mixture {
  const model = familyOf(analysis.model).build(panel, analysis, clusters);
  return new Mixture(panel, model, buildMembership(panel, analysis, model.labelSets[0]));
}
