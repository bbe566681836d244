import type { Random } from '../../../../math/random';
import { logGamma } from '../../../../math/special';
import type { Tally } from '../../../../samplers/acceptance';
import { acceptsCheaply } from '../../../../samplers/metropolis';
import type { RowLikelihood } from './row-likelihood';
import type { RowPrior } from './row-prior';

const LEAST_EXCESS = 0.05;
const SCALINGS = 3;
/** The step of a parameter that lies near 1, whose excess is vague however large the cluster. */
const WIDE_STEP = 2;

/**
 * The continuous prior that Frühwirth-Schnatter & Pamminger (2009, §3.2.1) mention: each parameter is 1 plus a
 * gamma variable. The state holds the log of that excess, which may be too small for a number itself.
 */
export class ContinuousRow implements RowPrior {
  private readonly shapes: number[];
  private readonly proposal: Float64Array;
  /** The likelihood's term of each cell, and last that of the total. */
  private readonly terms: Float64Array;
  private readonly proposedTerms: Float64Array;

  constructor(
    readonly guess: number[],
    strength: number,
  ) {
    this.shapes = guess.map((share) => strength * share);
    this.proposal = new Float64Array(guess.length);
    this.terms = new Float64Array(guess.length + 1);
    this.proposedTerms = new Float64Array(guess.length + 1);
  }

  parameterOf(entry: number): number {
    return 1 + Math.exp(entry);
  }

  entryNear(parameter: number): number {
    return Math.log(Math.max(LEAST_EXCESS, parameter - 1));
  }

  draw(row: Float64Array, random: Random): void {
    this.shapes.forEach((shape, k) => (row[k] = random.logGamma(shape)));
  }

  private logKernel(k: number, entry: number): number {
    return this.shapes[k] * entry - Math.exp(entry);
  }

  logDensity(row: Float64Array): number {
    return row.reduce((sum, entry, k) => sum + this.logKernel(k, entry) - logGamma(this.shapes[k]), 0);
  }

  update(row: Float64Array, likelihood: RowLikelihood, random: Random, tally: Tally): void {
    const { proposal, terms } = this;
    let total = 0;
    row.forEach((entry, k) => {
      terms[k] = likelihood.term(k, this.parameterOf(entry));
      total += this.parameterOf(entry);
    });
    terms[row.length] = likelihood.term(row.length, total);
    proposal.set(row);

    const scaleError = 1 / Math.sqrt(this.shapes.reduce((sum, shape) => sum + shape, 1));
    for (let s = 0; s < SCALINGS; s++) {
      const shift = (random.normal() * 2 * scaleError) / (s + 1);
      row.forEach((entry, k) => (proposal[k] = entry + shift));
      this.decide(row, likelihood, random, tally);
    }
    for (let k = 0; k < row.length; k++) {
      proposal[k] += 2 * likelihood.relativeError(k) * random.normal();
      this.decide(row, likelihood, random, tally);
      proposal[k] += (WIDE_STEP / Math.min(this.shapes[k], Math.sqrt(this.shapes[k]))) * random.normal();
      this.decide(row, likelihood, random, tally);
    }
  }

  /** Accepts or refuses a symmetric proposal, and leaves `proposal` equal to the row. */
  private decide(row: Float64Array, likelihood: RowLikelihood, random: Random, tally: Tally): void {
    const { proposal, terms, proposedTerms } = this;
    const cells = row.length;
    let total = 0;
    let logRatio = 0;
    for (let k = 0; k < cells; k++) {
      const parameter = this.parameterOf(proposal[k]);
      total += parameter;
      proposedTerms[k] = proposal[k] === row[k] ? terms[k] : likelihood.term(k, parameter);
      logRatio += proposedTerms[k] - terms[k] + this.logKernel(k, proposal[k]) - this.logKernel(k, row[k]);
    }
    proposedTerms[cells] = likelihood.term(cells, total);
    if (acceptsCheaply(logRatio - proposedTerms[cells] + terms[cells], random, tally)) {
      row.set(proposal);
      terms.set(proposedTerms);
    } else proposal.set(row);
  }
}
