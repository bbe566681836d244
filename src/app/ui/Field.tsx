import { createContext, useContext, useId, type ReactNode } from 'react';

interface ControlProps {
  id?: string;
  'aria-describedby'?: string;
}

const FieldContext = createContext<ControlProps>({});

/** Ties a control to the label and help of the field around it. */
export function useFieldProps(): ControlProps {
  return useContext(FieldContext);
}

interface Props {
  label: string;
  help?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** One Select, TextInput or NumberInput, with its label and a line of help. */
export function Field({ label, help, className = '', children }: Props): ReactNode {
  const id = useId();
  return (
    <div className={`field ${className}`}>
      <label htmlFor={id}>{label}</label>
      <FieldContext value={{ id, 'aria-describedby': help ? `${id}-help` : undefined }}>
        {children}
      </FieldContext>
      {help && (
        <p className="help" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

/** Several controls under one label, each with a name of its own. */
export function FieldGroup({ label, help, className = '', children }: Props): ReactNode {
  const id = useId();
  return (
    <div role="group" aria-labelledby={id} className={`field ${className}`}>
      <span id={id} className="field-label">
        {label}
      </span>
      {children}
      {help && <p className="help">{help}</p>}
    </div>
  );
}
