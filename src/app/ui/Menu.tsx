import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button, type ButtonProps } from './Button';

interface Props extends ButtonProps {
  /** The text of its button. The other props are the button's too. */
  label?: string;
  children: ReactNode;
}

export function Menu({ label, children, ...button }: Props): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button {...button}>{label}</Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" sideOffset={4} collisionPadding={8}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface ItemProps {
  onSelect(): void;
  /** A quiet second line. */
  help?: string;
  disabled?: boolean;
  children: ReactNode;
}

export function MenuItem({ help, children, ...rest }: ItemProps): ReactNode {
  return (
    <DropdownMenu.Item className="menu-item" {...rest}>
      {children}
      {help && <span className="help">{help}</span>}
    </DropdownMenu.Item>
  );
}

export function MenuGroup({ label, children }: { label?: string; children: ReactNode }): ReactNode {
  return (
    <DropdownMenu.Group className="menu-group" aria-label={label}>
      {label && <DropdownMenu.Label className="menu-label">{label}</DropdownMenu.Label>}
      {children}
    </DropdownMenu.Group>
  );
}
