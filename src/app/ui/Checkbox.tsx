import { useId, type ReactNode } from 'react';

interface Props {
  label: ReactNode;
  help?: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, help, onChange, ...rest }: Props): ReactNode {
  const id = useId();
  return (
    <div className="checkbox">
      <label>
        <input
          type="checkbox"
          aria-describedby={help && id}
          {...rest}
          onChange={(event) => onChange(event.target.checked)}
        />
        <span>{label}</span>
      </label>
      {help && (
        <p className="help" id={id}>
          {help}
        </p>
      )}
    </div>
  );
}

/** A pill that is on or off, for picking several of many. */
export function Chip({ label, help, checked, disabled, onChange }: Props): ReactNode {
  return (
    <button
      type="button"
      className="chip"
      title={help}
      aria-pressed={checked}
      disabled={disabled}
      onClick={() => onChange(!checked)}
    >
      {label}
    </button>
  );
}
