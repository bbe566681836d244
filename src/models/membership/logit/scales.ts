import type { Prior } from '../../../analysis/schema';
import type { Covariates } from '../../../data/panel';

export type TermScale = NonNullable<Prior['logitScales']>[number];

export interface TermSpread {
  mean: number;
  sd: number;
  /** Whether it takes no values but 0 and 1. */
  indicator: boolean;
}

/** Over units, without their weights. A constant has an sd of exactly 0. */
export function termSpreads({ terms, rows, rowOfUnit }: Covariates): TermSpread[] {
  const width = terms.length;
  const units = Math.max(1, rowOfUnit.length);
  const unitsOfRow = new Int32Array(rows.length / Math.max(1, width));
  for (const row of rowOfUnit) unitsOfRow[row]++;
  return terms.map((_, term) => {
    const origin = rows[rowOfUnit[0] * width + term] ?? 0;
    let sum = 0;
    let squares = 0;
    let indicator = true;
    for (let row = 0; row < unitsOfRow.length; row++) {
      const value = rows[row * width + term];
      sum += unitsOfRow[row] * (value - origin);
      squares += unitsOfRow[row] * (value - origin) ** 2;
      indicator &&= value === 0 || value === 1;
    }
    const sd = Math.sqrt(Math.max(0, squares / units - (sum / units) ** 2));
    return { mean: origin + sum / units, sd, indicator };
  });
}

/** Each term is centred. An indicator keeps its step of 1; any other term is measured in standard deviations. */
export function completeScales(covariates: Covariates, given: TermScale[] = []): TermScale[] {
  const spreads = termSpreads(covariates);
  return covariates.terms.map(({ name }, term) => {
    const { mean, sd, indicator } = spreads[term];
    const scale = Number((indicator ? 1 : sd || Math.abs(mean) || 1).toPrecision(3));
    const digits = 3 + Math.ceil(Math.log10(Math.max(1, Math.abs(mean) / scale)));
    const center = Number(mean.toPrecision(Math.min(17, digits)));
    return given.find((other) => other.term === name) ?? { term: name, center, scale };
  });
}
