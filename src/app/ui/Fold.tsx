import { useState, type ReactNode } from 'react';
import { Icon } from './Icon';

interface Props {
  title: string;
  /** Said quietly beside the title, such as "2 changed". */
  note?: string;
  defaultOpen?: boolean;
  children: ReactNode;
}

/** A folded section. What is inside is mounted only while it is open. */
export function Fold({ title, note, defaultOpen = false, children }: Props): ReactNode {
  const [open, setOpen] = useState(defaultOpen);
  return (
    <details className="fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name="right" />
        <span>{title}</span>
        {note && <span className="fold-note">{note}</span>}
      </summary>
      {open && <div className="fold-body stack">{children}</div>}
    </details>
  );
}
