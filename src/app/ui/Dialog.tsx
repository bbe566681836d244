import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Button } from './Button';

interface Props {
  title: string;
  description?: string;
  onClose(): void;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. The browser traps the focus in it. */
export function Dialog({ title, description, onClose, footer, wide, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useEffect(() => {
    const active = document.activeElement;
    // An item of a menu is gone by the time that the dialog closes, so the focus returns to the menu's button.
    const menuButton = active?.closest('[role=menu]')?.getAttribute('aria-labelledby');
    const opener = menuButton ? document.getElementById(menuButton) : active;
    const dialog = ref.current!;
    if (!dialog.open) dialog.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  return (
    <dialog
      ref={ref}
      className={`dialog ${wide ? 'wide' : ''}`}
      aria-labelledby={titleId}
      onClose={onClose}
      onMouseDown={(event) => event.target === event.currentTarget && onClose()}
    >
      <div className="dialog-head">
        <div className="stack tight">
          <h2 id={titleId}>{title}</h2>
          {description && <p className="help">{description}</p>}
        </div>
        <Button variant="quiet" size="small" icon="close" aria-label="Close" onClick={onClose} />
      </div>
      <div className="dialog-body stack">{children}</div>
      {footer && <div className="dialog-foot row">{footer}</div>}
    </dialog>
  );
}
