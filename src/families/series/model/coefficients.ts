import { cross, range } from 'd3-array';
import { InputError } from '../../../analysis/errors';
import type { Prior } from '../../../analysis/schema';
import { cholesky, solveLower, solveUpper } from '../../../math/linear-algebra';
import type { Random } from '../../../math/random';
import { LOG_TWO_PI } from '../../../math/special';
import type { Setup } from '../../../models/definition';
import { clusterAxis, COMMON, type Axis, type Field } from '../../../models/field';
import type { Block } from '../../../models/model';
import type { StateLayout } from '../../../models/state-layout';
import { centreOf, priorOfTerm, REGIMES, ROLES, type Role, type Term } from '../terms';
import type { Design } from './design';

const OVERSHOOT = 0.6;

/** A number that is `constant` plus a weighted sum of coefficients. */
interface Combination {
  constant: number;
  parts: { slot: number; weight: number }[];
}

function valueOf({ constant, parts }: Combination, values: Float64Array, offset = 0): number {
  let sum = constant;
  for (const { slot, weight } of parts) sum += weight * values[offset + slot];
  return sum;
}

/** A term that is not centred moves the intercept by its coefficient times its centre, so the prior must allow that. */
function centredSd(term: Term, terms: Term[], prior: Prior): number {
  const sdOf = ({ name }: Term): number => priorOfTerm(name, prior).sd!;
  if (term.kind !== 'intercept') return sdOf(term);
  return Math.hypot(
    sdOf(term),
    ...terms.map((other) => sdOf(other) * (centreOf(other.name, { prior }) - other.shift)),
  );
}

/**
 * All regression coefficients, in three fields side by side: the clusters' own, those that only switch, and the pooled. A group is a cluster in one regime, and each of its terms
 * points at a slot, which pooled terms share. They are drawn in one block, as their posterior is correlated.
 */
export class Coefficients implements Block {
  /** Clusters × regimes × own terms. */
  readonly ownField: Field;
  /** Regimes × the terms that switch but are common to the clusters. */
  readonly switchingField: Field;
  readonly regimes: number;
  readonly size: number;
  readonly groups: number;
  /** The terms that are each cluster's own. They come first. */
  readonly own: number;
  /** Groups × terms: places among all the coefficients. */
  private readonly slots: Int32Array;
  private readonly offset: number;
  /** Groups × the design's stride: the moments of each group's rows, weighted by their precision. */
  readonly moments: Float64Array;
  /** The conditional mean that `condition` found. */
  readonly mean: Float64Array;

  private readonly reported: Combination[] = [];
  /** For each slot, what the prior holds to be N(0, sd²). */
  private readonly priors: (Combination & { sd: number })[] = [];
  private readonly logNormaliser: number;
  private readonly pilot: Float64Array;
  private readonly priorPrecision: Float64Array;
  private readonly priorGradient: Float64Array;
  private readonly root: Float64Array;
  private readonly noise: Float64Array;

  constructor(
    { analysis: { prior }, labelSets: [labels], layout }: Setup,
    private readonly design: Design,
    regimes: Axis,
  ) {
    const { terms } = design;
    this.offset = layout.size;
    const [ownField, switchingField, pooledField] = ROLES.map((role) =>
      this.addField(layout, role, clusterAxis(labels), regimes),
    );
    this.ownField = ownField;
    this.switchingField = switchingField;
    this.regimes = regimes.size;
    this.own = terms.filter(({ role }) => role === 'cluster').length;
    const groups = labels.clusters * regimes.size;
    const size = layout.size - this.offset;
    this.groups = groups;
    this.size = size;
    const fields = { cluster: ownField, switching: switchingField, pooled: pooledField };
    const slotsOf = (cluster: number, regime: number): number[] =>
      terms.map(
        ({ role }, j) =>
          fields[role].at(cluster, regime, j - terms.findIndex((term) => term.role === role)) - this.offset,
      );
    this.slots = Int32Array.from(cross(range(labels.clusters), range(regimes.size), slotsOf).flat());
    this.moments = new Float64Array(groups * design.stride);
    this.mean = new Float64Array(size);
    this.pilot = new Float64Array(size);
    this.priorGradient = new Float64Array(size);
    this.noise = new Float64Array(size);
    this.priorPrecision = new Float64Array(size * size);
    this.root = new Float64Array(size * size);

    for (let group = 0; group < groups; group++) terms.forEach((_, j) => this.describeSlot(group, j, prior));
    this.logNormaliser = this.priors.reduce((sum, { sd }) => sum - LOG_TWO_PI / 2 - Math.log(sd), 0);
    for (const combination of this.priors)
      for (const { slot, weight } of combination.parts) {
        const scaled = weight / combination.sd ** 2;
        this.priorGradient[slot] -= scaled * valueOf(combination, this.pilot);
        for (const other of combination.parts)
          this.priorPrecision[slot * size + other.slot] += scaled * other.weight;
      }
  }

  /** Every field has the axes cluster, regime and term, so that a slot is found alike in each. */
  private addField(layout: StateLayout, role: Role, clusters: Axis, regimes: Axis): Field {
    const names = this.design.terms.filter((term) => term.role === role).map(({ name }) => name);
    const switches = role !== 'pooled' && regimes !== COMMON;
    const field: Field = layout.add({
      name: role,
      axes: [role === 'cluster' ? clusters : COMMON, switches ? regimes : COMMON, { size: names.length }],
      domain: 'real',
      nameOf(k, regime, j) {
        const at = switches ? [names[j], REGIMES[regime]] : [names[j]];
        return role === 'cluster' ? { name: 'coefficient', cluster: k + 1, at } : { name: 'pooled', at };
      },
      valuesOf: (state) =>
        field.of(state).map((_, i) => this.onOwnScale(state, field.offset - this.offset + i)),
    });
    return field;
  }

  /** A view of all coefficients, by slot. */
  of(state: Float64Array): Float64Array {
    return state.subarray(this.offset, this.offset + this.size);
  }

  private describeSlot(group: number, j: number, prior: Prior): void {
    const { terms, pilot } = this.design;
    const term = terms[j];
    const slot = this.slotOf(group, j);
    this.pilot[slot] = pilot[j];

    const itself = { constant: 0, parts: [{ slot, weight: 1 }] };
    const centring = terms.flatMap(({ shift }, other) =>
      other === j || shift === 0 ? [] : [{ slot: this.slotOf(group, other), weight: -shift }],
    );
    this.reported[slot] =
      term.kind === 'intercept' ? { constant: term.shift, parts: [...itself.parts, ...centring] } : itself;
    this.priors[slot] =
      prior.coefficientSd === undefined
        ? { ...itself, sd: centredSd(term, terms, prior) }
        : { ...this.reported[slot], sd: prior.coefficientSd };
  }

  slotOf(group: number, term: number): number {
    return this.slots[group * this.design.terms.length + term];
  }

  /** A slot's coefficient on the data's own scale. */
  onOwnScale(state: Float64Array, slot: number): number {
    return valueOf(this.reported[slot], state, this.offset);
  }

  /** Writes a group's coefficients of the centred terms. */
  ofGroup(state: Float64Array, group: number, into: Float64Array, at = 0): void {
    for (let j = 0; j < this.design.terms.length; j++)
      into[at + j] = state[this.offset + this.slotOf(group, j)];
  }

  /** Writes groups × the design's width: the vectors whose dot product with a row is its residual. */
  contrasts(state: Float64Array, into: Float64Array): void {
    const { width, pilot } = this.design;
    for (let group = 0; group < this.groups; group++) {
      for (let j = 0; j < width - 1; j++)
        into[group * width + j] = pilot[j] - state[this.offset + this.slotOf(group, j)];
      into[(group + 1) * width - 1] = 1;
    }
  }

  setToPilot(state: Float64Array): void {
    state.set(this.pilot, this.offset);
  }

  /** Finds the normal posterior given `moments`. */
  condition(): void {
    const { size, root, mean, moments } = this;
    const terms = this.design.terms.length;
    root.set(this.priorPrecision);
    mean.set(this.priorGradient);
    for (let group = 0, at = 0; group < this.groups; group++, at++) {
      // Slots rise with the terms, so this fills the lower triangle.
      for (let i = 0; i < terms; i++)
        for (let j = 0; j <= i; j++)
          root[this.slotOf(group, i) * size + this.slotOf(group, j)] += moments[at++];
      for (let j = 0; j < terms; j++) mean[this.slotOf(group, j)] += moments[at++];
    }
    if (!cholesky(root, size, root))
      throw new InputError(
        'The terms are too nearly collinear to be fitted, as when a series lies very far from zero. Subtract a constant from it, leave a term out, or remove "prior.coefficientSd".',
      );
    solveLower(root, size, mean);
    solveUpper(root, size, mean);
    for (let slot = 0; slot < size; slot++) mean[slot] += this.pilot[slot];
  }

  /** Writes a draw from the posterior that `condition` found: into a state, or from 0 on into room for the slots. */
  draw(random: Random, into: Float64Array, offset = this.offset): void {
    const { size, noise } = this;
    for (let slot = 0; slot < size; slot++) noise[slot] = random.normal();
    solveUpper(this.root, size, noise);
    for (let slot = 0; slot < size; slot++) into[offset + slot] = this.mean[slot] + noise[slot];
  }

  /**
   * As `draw`, but from the far side of the mean to the state (Adler 1981). Where clusters overlap, coefficients and
   * memberships follow each other in small steps, which this lengthens.
   */
  overrelax(random: Random, state: Float64Array): void {
    const { size, mean, noise, offset } = this;
    this.draw(random, noise, 0);
    for (let slot = 0; slot < size; slot++)
      state[offset + slot] =
        mean[slot] -
        OVERSHOOT * (state[offset + slot] - mean[slot]) +
        Math.sqrt(1 - OVERSHOOT ** 2) * (noise[slot] - mean[slot]);
  }

  /** The weighted sum of a group's squared residuals, by `moments`. */
  squares(group: number, contrast: Float64Array): number {
    let sum = 0;
    for (let i = 0, at = group * this.design.stride; i < contrast.length; i++)
      for (let j = 0; j <= i; j++) sum += (j < i ? 2 : 1) * contrast[i] * contrast[j] * this.moments[at++];
    return Math.max(0, sum);
  }

  drawPrior(state: Float64Array, random: Random): void {
    this.moments.fill(0);
    this.condition();
    this.draw(random, state);
  }

  /** Centring has a Jacobian of 1. */
  logPrior(state: Float64Array): number {
    let sum = this.logNormaliser;
    for (const prior of this.priors) sum -= (valueOf(prior, state, this.offset) / prior.sd) ** 2 / 2;
    return sum;
  }
}
