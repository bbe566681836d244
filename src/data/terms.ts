import type { Covariates } from './panel';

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

/** A column behind one or more terms. */
export interface Variable {
  name: string;
  /** Of a category, the reference first. */
  levels?: string[];
}

export function variablesOf({ terms }: Covariates): Variable[] {
  const factors = terms.flatMap((term) => term.factors);
  return [...new Set(factors.map(({ variable }) => variable))].map((name) => {
    const levels = factors.flatMap(({ variable, level, reference }) =>
      variable === name && level !== undefined ? [reference!, level] : [],
    );
    return levels.length > 0 ? { name, levels: [...new Set(levels)] } : { name };
  });
}
