import { rollups } from 'd3-array';
import type { Exclusion } from '../../analysis/result';
import type { CompleteAnalysis } from '../../analysis/schema';
import type { Fit } from '../../inference/fit';
import { idColumns } from '../../data/layouts/layout';
import type { Run } from '../../inference/run';
import type { TextTable } from '../../tables/table';
import { quote } from '../../text/wording';

/** The parts of a run, beside its views, that could tell of a single unit. */
export interface Disclosed {
  analysis: CompleteAnalysis;
  notes: string[];
  findings: string[];
  excluded?: TextTable;
  redact(message: string): string;
}

const WITHHELD = '(withheld)';

/** Messages name a unit by its id in quotes. A state of the same name, such as "1", is left as it is. */
function withoutIds({ ids, data }: Run, message: string): string {
  if (!message.includes('"')) return message;
  const isState = (id: string): boolean => !!data.states?.includes(id) && !/\bunits? "/i.test(message);
  return [...ids, ...data.excluded.map(({ id }) => id)].reduce(
    (text, id) => (text.includes(quote(id)) && !isState(id) ? text.replaceAll(quote(id), WITHHELD) : text),
    message,
  );
}

function withoutIdsInKeys(analysis: CompleteAnalysis): CompleteAnalysis {
  const { prepare, columns } = analysis;
  const filter = prepare?.filter?.map((each) =>
    idColumns({ columns }).some((id) => id.toLowerCase() === each.column.toLowerCase())
      ? { column: each.column, values: [WITHHELD] }
      : each,
  );
  const named = columns.units ? { ...analysis, columns: { ...columns, units: [WITHHELD] } } : analysis;
  return filter ? { ...named, prepare: { ...prepare, filter } } : named;
}

/** What follows a colon in a reason is the unit's own value. */
function countsByReason(excluded: Exclusion[]): [string, number][] {
  return rollups(
    excluded,
    (units) => units.length,
    ({ reason }) => reason.replace(/:.*/s, '.'),
  );
}

export function disclosed(run: Run, fit: Fit, includeUnits: boolean): Disclosed {
  const { excluded, notes } = run.data;
  const redact = (message: string): string => (includeUnits ? message : withoutIds(run, message));
  const table: Omit<TextTable, 'title'> = includeUnits
    ? {
        columns: [{ label: 'Unit left out' }, { label: 'Reason' }],
        rows: excluded.map(({ id, reason }) => [id, reason]),
      }
    : {
        columns: [{ label: 'Reason for leaving a unit out' }, { label: 'Units' }],
        rows: countsByReason(excluded).map(([reason, units]) => [redact(reason), units]),
      };
  return {
    analysis: includeUnits ? run.analysis : withoutIdsInKeys(run.analysis),
    notes: notes.map(redact),
    findings: (fit.assessment?.verdict.findings ?? []).map(({ message }) => redact(message)),
    excluded: excluded.length > 0 ? { title: 'Units left out', ...table } : undefined,
    redact,
  };
}
