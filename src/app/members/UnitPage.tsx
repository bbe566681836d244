import { useEffect, type ReactNode } from 'react';
import { formatProbability } from '../../text/numbers';
import { engine } from '../../workers/client';
import { ClusterName } from '../results/ClusterName';
import { useFit } from '../results/fit-context';
import { select } from '../results/selection';
import { ViewList } from '../results/ViewList';
import { hrefOf } from '../shell/route';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/Notice';
import { useAsync } from '../ui/use-async';

export function UnitPage({ unit }: { unit: number }): ReactNode {
  const { fit, labels, revision } = useFit();
  const { value: member, problem } = useAsync(() => engine.members.member(fit, unit), [unit, revision]);
  const label = labels.clusters.find(({ index }) => index === member?.clusters[0]);

  // It stays highlighted in the other views.
  useEffect(() => select({ unit }), [unit]);

  return (
    <div className="stack">
      <div className="row">
        <a className="button small" href={hrefOf({ step: 'results', ...fit, tab: 'members' })}>
          <Icon name="back" /> All members
        </a>
      </div>
      {problem && <Notice level="bad">{problem.message}</Notice>}
      {member === null && <Notice>This run has no such unit.</Notice>}
      {member && label && (
        <>
          <div className="stack tight">
            <h1>Unit {member.id}</h1>
            <p className="muted">
              <ClusterName label={label} />, with probability{' '}
              {formatProbability(member.probabilities[label.index])}
              {member.clusters.length > 1 && ' at the first wave'}
            </p>
          </div>
          <ViewList tab="unit" fixed={{ unit }} />
        </>
      )}
    </div>
  );
}
