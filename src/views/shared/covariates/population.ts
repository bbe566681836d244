import { sum } from 'd3-array';
import type { Dataset } from '../../../data/dataset';
import type { Covariates, CovariateTerm } from '../../../data/panel';
import type { LogitDraws } from './draws';

type Factor = CovariateTerm['factors'][number];

/** Gives a variable another value in every unit: a level, or a number made from the unit's own. */
export interface Scenario {
  variable: string;
  value: string | ((own: number) => number);
}

/** One unit for each distinct row of covariates with the row's weight or, of too many rows, a systematic sample. */
function standIns(
  { covariates, units, weights }: Dataset['panel'],
  most: number,
): { units: number[]; shares: number[]; sampled: boolean } {
  const ofRow = new Map<number, { unit: number; weight: number }>();
  for (let unit = 0; unit < units; unit++) {
    const row = covariates!.rowOfUnit[unit];
    if (!ofRow.has(row)) ofRow.set(row, { unit, weight: 0 });
    ofRow.get(row)!.weight += weights?.[unit] ?? 1;
  }
  const rows = [...ofRow.values()];
  const total = sum(rows, ({ weight }) => weight);
  const sampled = rows.length > most;
  let reached = 0;
  const hits = (weight: number): number => {
    const before = Math.round(reached);
    reached += (weight / total) * most;
    return Math.round(reached) - before;
  };
  const taken = rows
    .map(({ unit, weight }) => ({ unit, share: sampled ? hits(weight) / most : weight / total }))
    .filter(({ share }) => share > 0);
  return { units: taken.map(({ unit }) => unit), shares: taken.map(({ share }) => share), sampled };
}

/** The units' covariates, over which membership probabilities are averaged. */
export class Population {
  readonly shares: number[];
  /** Whether it stands for the units by a sample. */
  readonly sampled: boolean;
  private readonly units: number[];
  private readonly covariates: Covariates;
  private readonly known = new Map<string, number[] | null>();

  constructor(
    private readonly dataset: Dataset,
    most: number,
  ) {
    this.covariates = dataset.panel.covariates!;
    ({ units: this.units, shares: this.shares, sampled: this.sampled } = standIns(dataset.panel, most));
  }

  /** A factor's values: from its own term or, where it enters only in products, from its column. */
  valuesOf({ variable, level }: Factor): number[] | null {
    const key = JSON.stringify([variable, level]);
    if (!this.known.has(key)) {
      const own = this.covariates.terms.findIndex(
        ({ factors }) =>
          factors.length === 1 && factors[0].variable === variable && factors[0].level === level,
      );
      this.known.set(key, own >= 0 ? this.termValues(own) : this.columnValues(variable, level));
    }
    return this.known.get(key)!;
  }

  /** Whether every term that holds the variable can be worked out anew. */
  canVary(variable: string): boolean {
    return this.termsWith(variable).every((term) =>
      this.covariates.terms[term].factors.every((factor) => this.valuesOf(factor)),
    );
  }

  /** Scenarios × draws × clusters of the mean probability of membership. */
  meanProbabilities({ terms, columns, coefficients }: LogitDraws, scenarios: Scenario[]): Float64Array[][] {
    const design = this.covariates.terms.map((_, term) => ({
      term,
      values: Float64Array.from(this.termValues(term)),
    }));
    const changes = scenarios.map((scenario) =>
      this.termsWith(scenario.variable).map((term) => ({
        term,
        values: design[term].values.map((was, i) => this.termUnder(scenario, term, i) - was),
      })),
    );
    const addTerms = (scores: Float64Array, parts: typeof design, draw: Float64Array): void => {
      for (const { term, values } of parts)
        for (let i = 0; i < values.length; i++)
          if (values[i] !== 0)
            for (let k = 0; k < columns; k++)
              scores[i * columns + k] += values[i] * draw[k * terms.length + term + 1];
    };
    const [actual, changed] = [0, 1].map(() => new Float64Array(this.units.length * columns));
    const means = scenarios.map((): Float64Array[] => []);
    for (const draw of coefficients) {
      for (let at = 0; at < actual.length; at++) actual[at] = draw[(at % columns) * terms.length];
      addTerms(actual, design, draw);
      changes.forEach((parts, s) => {
        changed.set(actual);
        addTerms(changed, parts, draw);
        means[s].push(this.meanSoftmax(changed, columns));
      });
    }
    return means;
  }

  private meanSoftmax(scores: Float64Array, columns: number): Float64Array {
    const means = new Float64Array(columns);
    for (let i = 0, at = 0; i < this.shares.length; i++, at += columns) {
      let top = -Infinity;
      let total = 0;
      for (let k = 0; k < columns; k++) if (scores[at + k] > top) top = scores[at + k];
      for (let k = 0; k < columns; k++) {
        scores[at + k] = scores[at + k] === top ? 1 : Math.exp(scores[at + k] - top);
        total += scores[at + k];
      }
      for (let k = 0; k < columns; k++) means[k] += (this.shares[i] * scores[at + k]) / total;
    }
    return means;
  }

  private termUnder({ variable, value }: Scenario, term: number, i: number): number {
    return this.covariates.terms[term].factors.reduce((product, factor) => {
      const own = this.valuesOf(factor)![i];
      if (factor.variable !== variable) return product * own;
      return product * (typeof value === 'string' ? Number(factor.level === value) : value(own));
    }, 1);
  }

  private termsWith(name: string): number[] {
    return this.covariates.terms.flatMap(({ factors }, term) =>
      factors.some(({ variable }) => variable === name) ? [term] : [],
    );
  }

  private termValues(term: number): number[] {
    const { terms, rows, rowOfUnit } = this.covariates;
    return this.units.map((unit) => rows[rowOfUnit[unit] * terms.length + term]);
  }

  private columnValues(variable: string, level?: string): number[] | null {
    const column = this.dataset.attributes.find(({ name }) => name === variable)?.read();
    if (!column) return null;
    return this.units.map((unit) =>
      column.kind === 'number' ? column.values[unit] : Number(column.levels[column.codes[unit]] === level),
    );
  }
}
