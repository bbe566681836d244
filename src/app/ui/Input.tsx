import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { useFieldProps } from './Field';

type Native = Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'size' | 'min' | 'max'> & {
  size?: 'small' | 'medium';
};

interface TextProps extends Native {
  value: string;
  /** Called on Enter and on leaving the box. */
  onChange(value: string): void;
  /** Calls `onChange` at every key instead. */
  live?: boolean;
  /** What is wrong with a text, if anything. Such a text stays in the box, marked, and is not passed on. */
  check?(value: string): string | undefined;
}

export function TextInput({
  value,
  onChange,
  live,
  check,
  size = 'medium',
  className = '',
  ...rest
}: TextProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const [fault, setFault] = useState<string>();
  const faultId = useId();
  const field = useFieldProps();

  const discard = (): void => {
    setDraft(null);
    setFault(undefined);
  };
  const commit = (): void => {
    if (draft === null) return;
    const found = check?.(draft);
    if (found) return setFault(found);
    discard();
    if (draft !== value) onChange(draft);
  };

  return (
    <>
      <input
        className={`input ${size} ${className}`}
        autoComplete="off"
        spellCheck={false}
        {...field}
        {...rest}
        {...(fault && { 'aria-invalid': true, 'aria-describedby': faultId })}
        value={draft ?? value}
        onChange={(event) => (live ? onChange : setDraft)(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === 'Enter') commit();
          if (key === 'Escape') discard();
        }}
      />
      {fault && (
        <span role="alert" className="input-fault" id={faultId}>
          {fault}
        </span>
      )}
    </>
  );
}

interface NumberProps extends Native {
  value: number | undefined;
  /** An empty box gives `undefined`. */
  onChange(value: number | undefined): void;
  min?: number;
  max?: number;
  whole?: boolean;
  /** The bounds themselves are not allowed. */
  isOpen?: boolean;
}

export function NumberInput({
  value,
  onChange,
  min = -Infinity,
  max = Infinity,
  whole,
  isOpen,
  className = '',
  ...rest
}: NumberProps): ReactNode {
  const check = (text: string): string | undefined => {
    if (text.trim() === '') return undefined;
    const number = Number(text);
    // "1,000" may be one or a thousand, so a comma is never guessed at.
    if (!Number.isFinite(number)) return text.includes(',') ? 'Write it without a comma.' : 'Give a number.';
    if (whole && !Number.isInteger(number)) return 'Give a whole number.';
    if (isOpen && number <= min) return `Give more than ${min}.`;
    if (isOpen && number >= max) return `Give less than ${max}.`;
    if (number < min) return `Give ${min} or more.`;
    return number > max ? `Give ${max} or less.` : undefined;
  };
  return (
    <TextInput
      inputMode={whole && min >= 0 ? 'numeric' : undefined}
      {...rest}
      className={`number ${className}`}
      value={value === undefined ? '' : String(value)}
      check={check}
      onChange={(text) => onChange(text.trim() === '' ? undefined : Number(text))}
    />
  );
}
