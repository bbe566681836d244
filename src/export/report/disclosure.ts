import { rollups } from 'd3-array';
import type { CompleteAnalysis } from '../../analysis/schema';
import { wordedData } from '../../analysis/wording';
import { idColumns } from '../../data/layouts/layout';
import type { TextTable } from '../../tables/table';
import { WITHHELD, worded } from '../../text/phrase';
import { withUsersNames } from '../../views/names';
import type { ViewContext } from '../../views/view';

/** The parts of a run, beside its views, that could tell of a single unit. */
export interface Disclosed {
  analysis: CompleteAnalysis;
  notes: string[];
  findings: string[];
  excluded?: TextTable;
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

export function disclosed({ run, fit, labels }: ViewContext, includeUnits: boolean): Disclosed {
  const audience = { ...withUsersNames(labels), withholdsUnits: !includeUnits };
  const { excluded, notes } = wordedData(run.data, audience);
  const columns = includeUnits ? ['Unit left out', 'Reason'] : ['Reason for leaving a unit out', 'Units'];
  const rows = includeUnits
    ? excluded.map(({ id, reason }) => [id, reason])
    : rollups(
        excluded,
        ({ length }) => length,
        ({ reason }) => reason,
      );
  return {
    analysis: includeUnits ? run.analysis : withoutIdsInKeys(run.analysis),
    notes,
    findings: (fit.assessment?.verdict.findings ?? []).map(({ message }) => worded(message, audience)),
    excluded:
      rows.length > 0
        ? { title: 'Units left out', columns: columns.map((label) => ({ label })), rows }
        : undefined,
  };
}
