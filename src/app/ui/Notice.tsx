import type { ReactNode } from 'react';
import type { Fix } from '../../analysis/errors';
import { Button } from './Button';
import { Icon } from './Icon';

const ICONS = { info: 'info', good: 'good', caution: 'alert', bad: 'error' } as const;

interface Props {
  level?: keyof typeof ICONS;
  children: ReactNode;
  /** Each becomes a button that calls `onFix`. */
  fixes?: Fix[];
  onFix?(fix: Fix): void;
  /** Other buttons. */
  actions?: ReactNode;
  onDismiss?(): void;
}

export function Notice({
  level = 'info',
  children,
  fixes = [],
  onFix,
  actions,
  onDismiss,
}: Props): ReactNode {
  return (
    <div className={`notice ${level}`} role={level === 'bad' ? 'alert' : undefined}>
      <Icon name={ICONS[level]} />
      <div className="notice-body">
        <div className="notice-text">{children}</div>
        {(fixes.length > 0 || actions) && (
          <div className="row">
            {fixes.map((fix) => (
              <Button key={fix.label} size="small" onClick={() => onFix?.(fix)}>
                {fix.label}
              </Button>
            ))}
            {actions}
          </div>
        )}
      </div>
      {onDismiss && (
        <Button variant="quiet" size="small" icon="close" aria-label="Dismiss" onClick={onDismiss} />
      )}
    </div>
  );
}
