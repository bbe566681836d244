import type { ReactNode } from 'react';
import { engine } from '../../workers/client';
import { hrefOf } from '../shell/route';
import { Button } from '../ui/Button';
import { useAsync } from '../ui/use-async';
import { ClusterName } from './ClusterName';
import { useFit } from './fit-context';
import { select, useSelection } from './selection';

/** Says what is highlighted, wherever the page is scrolled to. */
export function SelectionBar(): ReactNode {
  const { fit, labels, descriptions } = useFit();
  const { cluster, unit } = useSelection();
  const { value } = useAsync(() => engine.members.member(fit, unit!), unit === null ? null : [unit]);
  const member = value?.unit === unit ? value : null;
  const label = labels.clusters.find(({ index }) => index === (member?.clusters[0] ?? cluster));
  return (
    <div role="status" className="selection-place">
      {label && (
        <div className="selection-bar">
          <div className="row">
            {member && <a href={hrefOf({ step: 'results', ...fit, unit: member.unit })}>Unit {member.id}</a>}
            <strong>
              <ClusterName label={label} />
            </strong>
            {!member && <span className="help">{descriptions?.[0][label.index]?.sentence}</span>}
          </div>
          <Button
            variant="quiet"
            size="small"
            icon="close"
            aria-label="Clear the highlight"
            onClick={() => select()}
          />
        </div>
      )}
    </div>
  );
}
