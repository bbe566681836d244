import type { ComponentProps, ReactNode } from 'react';
import { Icon, type IconName } from './Icon';

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'plain' | 'quiet';
  size?: 'small' | 'medium' | 'large';
  /** A button with an icon alone needs an `aria-label`. */
  icon?: IconName;
}

export function Button({
  variant = 'plain',
  size = 'medium',
  icon,
  className = '',
  children,
  ...rest
}: ButtonProps): ReactNode {
  const shape = children === undefined ? 'square' : '';
  return (
    <button
      type="button"
      className={`button ${variant} ${size} ${shape} ${className}`}
      title={rest['aria-label']}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
