import type { ReactNode } from 'react';
import { formatCount } from '../../text/numbers';
import { counted } from '../../text/wording';
import { engine } from '../../workers/client';
import { useFit } from '../results/fit-context';
import { DataTable } from '../ui/DataTable';
import { Fold } from '../ui/Fold';
import { Notice } from '../ui/Notice';
import { useAsync } from '../ui/use-async';

const MOST_LISTED = 200;

export function LeftOut({ search }: { search: string }): ReactNode {
  const { fit } = useFit();
  const { value, problem } = useAsync(() => engine.members.leftOut(fit, search, MOST_LISTED), [search]);
  if (problem) return <Notice level="bad">{problem.message}</Notice>;
  if (!value?.all) return null;
  const { all, matching, first } = value;
  return (
    <Fold
      title={`${counted(all, 'unit')} left out`}
      note={search.trim() && `${formatCount(matching)} found by the search`}
    >
      <DataTable
        label="Units left out"
        columns={[{ header: 'Unit' }, { header: 'Reason' }]}
        rows={first.map(({ id, reason }) => [id, reason])}
      />
      {matching > first.length && (
        <p className="help">These are the first {first.length}. Search above for any other.</p>
      )}
    </Fold>
  );
}
