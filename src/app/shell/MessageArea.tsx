import type { ReactNode } from 'react';
import { Notice } from '../ui/Notice';
import { dismissFailure, useMessages } from './messages';

export function MessageArea(): ReactNode {
  const { failure, toast } = useMessages();
  return (
    <>
      {failure && (
        <div className="failure">
          <Notice
            level="bad"
            fixes={failure.onFix && failure.fixes}
            onFix={(fix) => failure.onFix?.(fix.change)}
            onDismiss={dismissFailure}
          >
            {failure.message}
          </Notice>
        </div>
      )}
      <div role="status" className="toast-place">
        {toast && <p className="toast">{toast}</p>}
      </div>
    </>
  );
}
