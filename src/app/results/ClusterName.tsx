import type { ReactNode } from 'react';
import type { Label } from '../../figures/canvas';

export function ClusterName({ label: { name, color } }: { label: Label }): ReactNode {
  return (
    <span className="cluster-name">
      <span className="swatch" style={{ background: color }} />
      <span>{name}</span>
    </span>
  );
}
