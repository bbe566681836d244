import { declarationOf } from '../analysis/catalogue';
import { mergeAnalysis } from '../analysis/merge';
import type { Analysis } from '../analysis/schema';
import type { Dataset } from '../data/dataset';
import { kindOf } from '../data/kinds';
import { outcomeColumns } from '../data/layouts/layout';
import { readTable } from '../data/read';
import type { Table } from '../data/table';
import { measureOf } from '../data/time/names';
import type { Run } from '../inference/run';
import { definitionOf } from '../models/registry';
import { quoteAll } from '../text/wording';
import { usableDataset, withoutUnusable } from './inspect';

/** Reads a file with the sheet, header and separator of the fit's file where they suit it, or else detects them. */
export async function readNewCases({ analysis }: Run, file: Blob, fileName: string): Promise<Table> {
  const outcomes = outcomeColumns(analysis);
  const alike = analysis.file && (await readTable(file, fileName, analysis).catch(() => null));
  return alike?.columns.some(({ name }) => outcomes.includes(name)) ? alike : readTable(file, fileName);
}

/** In wide layout, new series may have been followed for fewer periods than the fit's, or for more. */
function periodColumns({ analysis }: Run, table: Table): { change: Analysis; notes: string[] } {
  const { sequence = [], ...others } = analysis.columns;
  const names = table.columns.map(({ name }) => name);
  const present = sequence.filter((name) => names.includes(name));
  if (!['periods', 'real'].includes(declarationOf(analysis.model).time) || present.length < 2)
    return { change: {}, notes: [] };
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

/** A new file, prepared with the fit's own states, cut points, levels and scales. */
export function prepareNewCases(run: Run, table: Table): Dataset {
  const { shape } = run;
  const { change, notes } = periodColumns(run, table);
  const analysis = mergeAnalysis(run.analysis, { columns: { ...change.columns, weight: undefined } });
  const prepared = usableDataset(table, analysis, run.coding);
  const aligned = kindOf(shape).align?.(prepared.panel, shape) ?? prepared.panel;
  const adapted = definitionOf(run.analysis.model).adaptNewCases?.(aligned, shape) ?? {
    panel: aligned,
    notes: [],
  };
  const added = [...notes, ...adapted.notes].map((message) => ({ message }));
  return withoutUnusable({ ...prepared, panel: adapted.panel, notes: [...prepared.notes, ...added] });
}
