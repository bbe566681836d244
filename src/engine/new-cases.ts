import { InputError } from '../analysis/errors';
import { mergeAnalysis } from '../analysis/merge';
import type { Analysis } from '../analysis/schema';
import type { Dataset } from '../data/dataset';
import { dropUnits } from '../data/drop-units';
import { outcomeColumns } from '../data/layouts/layout';
import type { SeriesPanel } from '../data/panel';
import { readTable } from '../data/read';
import type { Table } from '../data/table';
import { measureOf } from '../data/time/names';
import type { Run } from '../inference/run';
import { familyOf } from '../models/registry';
import { counted, quoteAll } from '../text/wording';
import { usableDataset } from './inspect';

/** Reads a file with the sheet, header and separator of the fit's file where they suit it, or else detects them. */
export async function readNewCases({ analysis }: Run, file: Blob, fileName: string): Promise<Table> {
  const outcomes = outcomeColumns(analysis);
  const alike = analysis.file && (await readTable(file, fileName, analysis).catch(() => null));
  return alike?.columns.some(({ name }) => outcomes.includes(name)) ? alike : readTable(file, fileName);
}

/** In wide layout, new series may have been followed for fewer periods than the fit's, or for more. */
function periodColumns({ analysis, shape }: Run, table: Table): { change: Analysis; notes: string[] } {
  const { sequence = [], ...others } = analysis.columns;
  const names = table.columns.map(({ name }) => name);
  const present = sequence.filter((name) => names.includes(name));
  if (shape.kind === 'profiles' || present.length < 2) return { change: {}, notes: [] };
  const known = [...sequence, ...Object.values(others).flat()];
  const absent = sequence.filter((name) => !present.includes(name));
  const further = names.filter((name) => !known.includes(name) && measureOf(name) === measureOf(sequence[0]));
  const notes = [
    absent.length > 0 &&
      `The file lacks ${quoteAll(absent)}, so the series are judged on their other periods.`,
    further.length > 0 && `The fit did not read ${quoteAll(further)}, so neither is that used here.`,
  ];
  return { change: { columns: { sequence: present } }, notes: notes.filter((note) => note !== false) };
}

/** The series within `length` periods from `first` on. */
function clipped(panel: SeriesPanel, first: number, length: number): SeriesPanel {
  const offsets = new Int32Array(panel.units + 1);
  const positions: number[] = [];
  const starts = panel.starts.map((start, unit) => {
    for (let at = panel.offsets[unit], period = start - first; at < panel.offsets[unit + 1]; at++, period++)
      if (period >= 0 && period < length) positions.push(at);
    offsets[unit + 1] = positions.length;
    return Math.min(length - 1, Math.max(0, start - first));
  });
  const pick = (values: Float64Array): Float64Array => Float64Array.from(positions, (at) => values[at]);
  const regressors = panel.regressors.map(({ name, values }) => ({ name, values: pick(values) }));
  const periods = panel.periods.slice(first, first + length);
  return { ...panel, periods, offsets, starts, values: pick(panel.values), regressors };
}

/** A cluster's regimes are known only in the periods of the fit. */
function withinPeriods(dataset: Dataset, panel: SeriesPanel, periods: string[]): Dataset {
  const first = panel.periods.indexOf(periods[0]);
  const range = `${periods[0]} to ${periods.at(-1)}`;
  if (periods.some((period, t) => panel.periods[first + t] !== period))
    throw new InputError(
      `This model needs the periods of the fit (${range}), with none between them. Remove the others.`,
    );
  const within = clipped(panel, first, periods.length);
  const observed = ({ values }: SeriesPanel): number => values.filter(Number.isFinite).length;
  const lost = observed(panel) - observed(within);
  const message = `The regimes are known from ${range} only, which leaves ${counted(lost, 'value')} unused.`;
  const { analysis } = dataset;
  return dropUnits(
    { ...dataset, panel: within, notes: lost > 0 ? [...dataset.notes, { message }] : dataset.notes },
    familyOf(analysis.model).unusable?.(within, analysis) ?? new Map(),
  );
}

/** A new file, prepared with the fit's own states, cut points, levels and scales. */
export function prepareNewCases(run: Run, table: Table, followsCalendar: boolean): Dataset {
  const { shape } = run;
  const { change, notes } = periodColumns(run, table);
  const analysis = mergeAnalysis(run.analysis, { columns: { ...change.columns, weight: undefined } });
  const prepared = usableDataset(table, analysis, run.coding);
  const dataset = { ...prepared, notes: [...prepared.notes, ...notes.map((message) => ({ message }))] };
  if (shape.kind === 'profiles' || dataset.panel.kind === 'profiles') return dataset;

  // Periods that are only counted end with the longest new series, perhaps before those of the fit do.
  const isShorter = dataset.panel.periods.every((period, t) => period === shape.periods[t]);
  const panel = isShorter ? { ...dataset.panel, periods: shape.periods } : dataset.panel;
  return followsCalendar && panel.kind === 'series'
    ? withinPeriods(dataset, panel, shape.periods)
    : { ...dataset, panel };
}
