import { rollups } from 'd3-array';
import { useMemo, useState, type ReactNode } from 'react';
import type { Exclusion } from '../../analysis/result';
import { counted } from '../../text/wording';
import { Button } from '../ui/Button';
import { Fold } from '../ui/Fold';

const FIRST_IDS = 100;
const FIRST_REASONS = 20;

function Reasons({ excluded }: { excluded: Exclusion[] }): ReactNode {
  const [factor, setFactor] = useState(1);
  const groups = useMemo(
    () =>
      rollups(
        excluded,
        (units) => units.map(({ id }) => id),
        ({ reason }) => reason,
      ),
    [excluded],
  );
  const mostIds = FIRST_IDS * factor;
  const mostReasons = FIRST_REASONS * factor;
  const hasMore = groups.length > mostReasons || groups.some(([, ids]) => ids.length > mostIds);
  return (
    <>
      <dl className="left-out" tabIndex={0}>
        {groups.slice(0, mostReasons).map(([reason, ids]) => (
          <div key={reason}>
            <dt>
              {counted(ids.length, 'unit')}: {reason}
            </dt>
            <dd className="help">
              {ids.slice(0, mostIds).join(', ')}
              {ids.length > mostIds && ', …'}
            </dd>
          </div>
        ))}
      </dl>
      {hasMore && (
        <div>
          <Button size="small" onClick={() => setFactor(10 * factor)}>
            Show more
          </Button>
        </div>
      )}
    </>
  );
}

export function LeftOut({ excluded }: { excluded: Exclusion[] }): ReactNode {
  if (excluded.length === 0) return null;
  return (
    <section className="card">
      <Fold
        title={`${counted(excluded.length, 'unit')} left out`}
        defaultOpen={excluded.length <= FIRST_REASONS}
      >
        <Reasons excluded={excluded} />
      </Fold>
    </section>
  );
}
