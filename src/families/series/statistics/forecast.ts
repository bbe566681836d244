import { dot } from '../../../math/linear-algebra';
import { longestLag } from '../terms';
import type { DrawnUnit } from './unit-draws';

export interface Forecast {
  /** The place on the calendar of the unit's last value. */
  origin: number;
  /** For each step ahead, its draws. */
  steps: Float64Array[];
  /** Why there are fewer steps than were asked for. */
  obstacle?: string;
}

/** Simulates a unit's future, one path for each draw (Frühwirth-Schnatter & Kaufmann 2004, eq. 16). */
export function forecastUnit({ model, local, draws, random }: DrawnUnit, horizon: number): Forecast {
  const { design, panel } = model;
  const terms = design.terms.length;
  const lags = longestLag(design.terms);
  let last = panel.offsets[local + 1] - 1;
  while (Number.isNaN(panel.values[last])) last--;
  const origin = design.periodAt(local, last);

  const path = new Float64Array(lags + horizon);
  path.set(panel.values.subarray(last + 1 - lags, last + 1));
  if (path.some(Number.isNaN)) return { origin, steps: [], obstacle: `its last ${lags} periods hold a gap` };
  let reach = 0;
  while (reach < horizon && !design.missingColumn(local, last + reach + 1)) reach++;
  const missing = reach < horizon ? design.missingColumn(local, last + reach + 1) : undefined;

  const steps = Array.from({ length: reach }, () => new Float64Array(draws.length));
  const row = new Float64Array(terms);
  draws.forEach(({ state, cluster, coefficients, variance }, d) => {
    let regime = model.regimeAt(state, cluster, origin, 0, random);
    for (let h = 0; h < reach; h++) {
      regime = model.regimeAt(state, cluster, origin + h + 1, regime, random);
      design.readTerms(last + h + 1, row, path, lags + h);
      const expected = design.level + dot(row, 0, coefficients, regime * terms, terms);
      path[lags + h] = expected + Math.sqrt(variance) * random.normal();
      steps[h][d] = path[lags + h];
    }
  });
  return {
    origin,
    steps,
    obstacle: missing && `the file has no value of "${missing.name}" for later periods`,
  };
}
