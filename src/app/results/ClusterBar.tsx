import { useState, type ReactNode } from 'react';
import { Button } from '../ui/Button';
import { Chip } from '../ui/Checkbox';
import { AppearanceEditor } from './AppearanceEditor';
import { ClusterName } from './ClusterName';
import { useFit } from './fit-context';
import { select, useSelection } from './selection';

export function ClusterBar(): ReactNode {
  const { labels, descriptions, finished } = useFit();
  const { cluster } = useSelection();
  const [editing, setEditing] = useState(false);
  return (
    <div className="row cluster-bar" role="group" aria-label="Highlight a cluster">
      {labels.clusterSets.length > 1 && <span className="help">First wave</span>}
      {labels.clusters.map((label) => (
        <Chip
          key={label.index}
          label={<ClusterName label={label} />}
          help={descriptions?.[0][label.index]?.sentence}
          checked={cluster === label.index}
          onChange={(on) => select(on ? { cluster: label.index } : {})}
        />
      ))}
      <Button variant="quiet" size="small" icon="edit" disabled={!finished} onClick={() => setEditing(true)}>
        Names and colours
      </Button>
      {editing && <AppearanceEditor onClose={() => setEditing(false)} />}
    </div>
  );
}
