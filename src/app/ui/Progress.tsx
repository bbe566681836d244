import type { ReactNode } from 'react';

interface Props {
  /** For screen readers. */
  label: string;
  /** From 0 to 1; absent while unknown. */
  fraction?: number;
}

export function Progress({ label, fraction }: Props): ReactNode {
  const percent = fraction === undefined ? undefined : Math.round(100 * fraction);
  return (
    <div className="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={percent === undefined ? undefined : { width: `${percent}%` }} />
    </div>
  );
}
