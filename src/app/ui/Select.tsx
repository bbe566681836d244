import type { ComponentProps, ReactNode } from 'react';
import { useFieldProps } from './Field';
import { Icon } from './Icon';

interface Props<Value> extends Omit<ComponentProps<'select'>, 'value' | 'onChange' | 'size'> {
  value: Value;
  options: readonly { value: Value; label: string; disabled?: boolean }[];
  onChange(value: Value): void;
  size?: 'small' | 'medium';
}

/** The browser's own list, which suits keyboards and phones best. */
export function Select<Value extends string>({
  options,
  onChange,
  size = 'medium',
  className = '',
  ...rest
}: Props<Value>): ReactNode {
  return (
    <span className={`select ${className}`}>
      <select
        className={`input ${size}`}
        {...useFieldProps()}
        {...rest}
        onChange={(event) => onChange(event.target.value as Value)}
      >
        {options.map(({ value, label, disabled }) => (
          <option key={value} value={value} disabled={disabled}>
            {label}
          </option>
        ))}
      </select>
      <Icon name="down" />
    </span>
  );
}
