import type { Covariates, Panel, Timeline } from './panel';

type Values = Int16Array | Int32Array | Float64Array;

function gather<V extends Values>(values: V, positions: Int32Array, width = 1): V {
  const picked = new (values.constructor as new (length: number) => V)(positions.length * width);
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < width; j++) picked[i * width + j] = values[positions[i] * width + j];
  return picked;
}

function selectCovariates({ terms, rows, rowOfUnit }: Covariates, units: Int32Array): Covariates {
  const renumbered = new Map<number, number>();
  const newRowOfUnit = units.map((unit) => {
    const row = rowOfUnit[unit];
    if (!renumbered.has(row)) renumbered.set(row, renumbered.size);
    return renumbered.get(row)!;
  });
  return {
    terms,
    rows: gather(rows, Int32Array.from(renumbered.keys()), terms.length),
    rowOfUnit: newRowOfUnit,
  };
}

function selectSeries(
  { offsets }: Timeline,
  units: Int32Array,
): { offsets: Int32Array; positions: Int32Array } {
  const newOffsets = new Int32Array(units.length + 1);
  units.forEach((unit, i) => (newOffsets[i + 1] = newOffsets[i] + offsets[unit + 1] - offsets[unit]));
  const positions = new Int32Array(newOffsets[units.length]);
  units.forEach((unit, i) => {
    for (let at = newOffsets[i]; at < newOffsets[i + 1]; at++)
      positions[at] = offsets[unit] + at - newOffsets[i];
  });
  return { offsets: newOffsets, positions };
}

/** The panel of the given units. States, calendar, variables and terms stay, so parameters keep their meaning. */
export function selectUnits<P extends Panel>(panel: P, chosen: ArrayLike<number>): P {
  const units = Int32Array.from(chosen);
  const common = {
    ...panel,
    units: units.length,
    covariates: panel.covariates && selectCovariates(panel.covariates, units),
    weights: panel.weights && gather(panel.weights, units),
  };
  if (panel.kind === 'profiles') {
    const waves = panel.waves.map((wave) => ({
      ...wave,
      values: gather(wave.values, units, wave.variables.length),
    }));
    return { ...common, waves };
  }
  const { offsets, positions } = selectSeries(panel, units);
  const series = {
    ...common,
    offsets,
    starts: gather(panel.starts, units),
    values: gather(panel.values, positions),
  };
  const beside = <C extends { values: Values }>(column: C): C => ({
    ...column,
    values: gather(column.values, positions),
  });
  return panel.kind === 'states'
    ? { ...series, strata: panel.strata && beside(panel.strata) }
    : { ...series, regressors: panel.regressors.map(beside) };
}
