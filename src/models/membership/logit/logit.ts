import type { ParameterName } from '../../../analysis/result';
import type { Prior } from '../../../analysis/schema';
import type { Covariates } from '../../../data/panel';
import type { Random } from '../../../math/random';
import { permuteBlocks, span } from '../../labels';
import type { Allocation, ClusterPrior, Domain, LabelSet, Membership, Step } from '../../model';
import { designOf, INTERCEPT } from './design';
import { LogitLikelihood } from './likelihood';
import { LogitPrior, type LogitPriorSettings } from './prior';
import { designWarnings } from './warnings';
import { initialTuning, LogitSampler } from './sampler';
import { termSpreads } from './scales';
import { separatingTerms } from './separation';

function priorSettings(terms: string[], { kinds }: LabelSet, prior: Prior): LogitPriorSettings {
  const scales = terms.map((name, j) =>
    j > 0 && prior.logitVariance === undefined
      ? prior.logitScales?.find(({ term }) => term === name)
      : undefined,
  );
  return {
    variance: prior.logitVariance ?? prior.logitStandardVariance!,
    centres: scales.map((own) => own?.center ?? 0),
    scales: scales.map((own) => own?.scale ?? 1),
    baselines: prior.logitForm === 'baseline' ? [...kinds.keys()].filter((k) => kinds[k] === kinds[0]) : [],
  };
}

/**
 * Covariates shift each unit's chance of each cluster (Pamminger & Tüchler 2011, eq. 3). The state holds
 * (columns − 1) × terms: each later column's coefficients less the first's, on the data's own scale.
 */
export class Logit implements Membership {
  /** The intercept first. */
  readonly terms: string[];
  readonly columns: number;
  readonly stateSize: number;
  readonly domains: Domain[];
  readonly parameters: ParameterName[];
  readonly initialTuning: Float64Array;
  readonly prior: LogitPrior;
  /** Built at first use, as many mixtures are built only to read states. */
  private builtLikelihood?: LogitLikelihood;
  private builtSampler?: LogitSampler;

  /** `prior` must be complete. */
  constructor(
    private readonly covariates: Covariates,
    private readonly weights: Float64Array | null,
    labels: LabelSet,
    prior: Prior,
  ) {
    this.terms = [INTERCEPT, ...covariates.terms.map(({ name }) => name)];
    this.columns = labels.kinds.length;
    this.stateSize = (this.columns - 1) * this.terms.length;
    this.domains = this.stateSize > 0 ? [{ kind: 'real', at: span(0, this.stateSize) }] : [];
    this.parameters = span(1, this.columns - 1).flatMap((k) =>
      this.terms.map((term) => ({
        ...(k < labels.clusters ? { name: 'logit', cluster: k + 1 } : { name: 'deviantLogit' }),
        versus: 1,
        at: [term],
      })),
    );
    this.initialTuning = initialTuning(this.stateSize);
    this.prior = new LogitPrior(priorSettings(this.terms, labels, prior), this.columns);
  }

  /** Columns × terms. The first column's are 0; subtract any column's from all to make it the baseline. */
  coefficients(state: Float64Array): Float64Array {
    const coefficients = new Float64Array(this.columns * this.terms.length);
    coefficients.set(state, this.terms.length);
    return coefficients;
  }

  /** Its rows are in an order of its own, not that of the panel's covariates. */
  clusterPrior(state: Float64Array): ClusterPrior {
    const { likelihood } = this;
    return { logProbabilities: likelihood.logProbabilities(state), rowOfUnit: likelihood.design.rowOfUnit };
  }

  report(state: Float64Array, into: Float64Array): void {
    into.set(state);
  }

  start(state: Float64Array, { clusterOf }: Pick<Allocation, 'clusterOf'>): void {
    if (this.columns > 1) this.sampler.start(state, clusterOf);
  }

  /** A quicker `start`, from a chain's tuning. */
  follow(state: Float64Array, clusterOf: Uint8Array, tuning: Float64Array): void {
    if (this.columns > 1) this.sampler.follow(state, clusterOf, tuning);
  }

  update(state: Float64Array, { clusterOf }: Pick<Allocation, 'clusterOf'>, step: Step): void {
    if (this.columns > 1) this.sampler.update(state, clusterOf, step);
  }

  permute(state: Float64Array, set: number, order: ArrayLike<number>): void {
    if (set !== 0) return;
    const terms = this.terms.length;
    const coefficients = this.coefficients(state);
    permuteBlocks(coefficients, 0, terms, order);
    for (let at = 0; at < state.length; at++) state[at] = coefficients[terms + at] - coefficients[at % terms];
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.prior.draw(state, random);
  }

  logPrior(state: Float64Array): number {
    return this.prior.logDensity(state);
  }

  priorOnly(): number[] {
    const spreads = termSpreads(this.covariates);
    return span(0, this.stateSize).filter((at) => spreads[(at % this.terms.length) - 1]?.sd === 0);
  }

  cautions([probabilities]: Float32Array[]): string[] {
    if (this.columns === 1) return [];
    const spreads = termSpreads(this.covariates);
    const steps = spreads.map(({ sd, indicator }) => (indicator ? Math.sign(sd) : sd));
    const separating = separatingTerms(this.likelihood, this.prior, probabilities, steps);
    return designWarnings(this.covariates, spreads, separating);
  }

  get likelihood(): LogitLikelihood {
    return (this.builtLikelihood ??= new LogitLikelihood(
      designOf(this.covariates, this.weights),
      this.columns,
    ));
  }

  private get sampler(): LogitSampler {
    return (this.builtSampler ??= new LogitSampler(this.likelihood, this.prior));
  }
}
