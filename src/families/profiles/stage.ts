import type { Analysis } from '../../analysis/schema';
import type { ProfilePanel, Wave } from '../../data/panel';

/**
 * The profiles that one set of clusters describes: those of a cross-section, of one wave or, where the clusters are
 * the same throughout, of all waves, one below another.
 */
export interface Stage {
  variables: string[];
  rows: number;
  /** Rows × variables, NaN where missing. */
  values: Float64Array;
  /** From 1, where the stage is one wave of several. */
  wave?: number;
}

/** Arrays of one length, end to end. */
export function stack<Values extends Float32Array | Float64Array>(parts: Values[]): Values {
  const all = new (parts[0].constructor as new (length: number) => Values)(parts.length * parts[0].length);
  parts.forEach((part, i) => all.set(part, i * part.length));
  return all;
}

export function stagesOf({ waves, units }: ProfilePanel, analysis: Analysis): Stage[] {
  if (analysis.model === 'gaussian')
    return [{ variables: waves[0].variables, rows: units, values: waves[0].values }];
  if (analysis.sameClusters)
    return [
      {
        variables: waves[0].measures,
        rows: units * waves.length,
        values: stack(waves.map(({ values }) => values)),
      },
    ];
  return waves.map(({ variables, values }, t) => ({ variables, rows: units, values, wave: t + 1 }));
}

export function haveSameMeasures(waves: Wave[]): boolean {
  return waves.every(({ measures }) => JSON.stringify(measures) === JSON.stringify(waves[0].measures));
}

/** The values of one variable that are not missing. */
export function observedValues(
  { variables, values }: Pick<Stage, 'variables' | 'values'>,
  variable: number,
): Float64Array {
  const observed = new Float64Array(values.length / variables.length);
  let count = 0;
  for (let at = variable; at < values.length; at += variables.length)
    if (!Number.isNaN(values[at])) observed[count++] = values[at];
  return observed.subarray(0, count);
}

export function selectRows(stage: Stage, rows: ArrayLike<number>): Stage {
  const size = stage.variables.length;
  const values = new Float64Array(rows.length * size).map(
    (_, at) => stage.values[rows[Math.floor(at / size)] * size + (at % size)],
  );
  return { ...stage, rows: rows.length, values };
}

/** How many values each unit lacks, over all waves. */
export function gapCounts({ units, waves }: ProfilePanel): Int32Array {
  const counts = new Int32Array(units);
  for (const { variables, values } of waves)
    for (let at = 0; at < values.length; at++)
      if (Number.isNaN(values[at])) counts[Math.floor(at / variables.length)]++;
  return counts;
}

/** The rows that lack the same variables. */
export interface GapPattern {
  missing: Int32Array;
  rows: Int32Array;
}

export function gapPatterns({ variables, rows, values }: Stage): GapPattern[] {
  const patterns = new Map<string, { missing: number[]; rows: number[] }>();
  const size = variables.length;
  for (let row = 0; row < rows; row++) {
    const missing: number[] = [];
    for (let j = 0; j < size; j++) if (Number.isNaN(values[row * size + j])) missing.push(j);
    const key = missing.join();
    if (!patterns.has(key)) patterns.set(key, { missing, rows: [] });
    patterns.get(key)!.rows.push(row);
  }
  return Array.from(patterns.values(), (pattern) => ({
    missing: Int32Array.from(pattern.missing),
    rows: Int32Array.from(pattern.rows),
  }));
}

export function atWave({ wave }: Pick<Stage, 'wave'>): string {
  return wave === undefined ? '' : ` at wave ${wave}`;
}
