import type { ReactNode } from 'react';
import type { Control, Options, OptionValue } from '../../views/controls';
import { Checkbox } from '../ui/Checkbox';
import { Field } from '../ui/Field';
import { NumberInput, TextInput } from '../ui/Input';
import { Select } from '../ui/Select';

function inputOf(control: Control, value: OptionValue, set: (value: OptionValue) => void): ReactNode {
  switch (control.kind) {
    case 'choice':
      return <Select size="small" value={String(value)} options={control.options} onChange={set} />;
    case 'number':
      return (
        <NumberInput
          size="small"
          min={control.min}
          max={control.max}
          value={Number(value)}
          onChange={(next) => set(next ?? control.initial)}
        />
      );
    default:
      return <TextInput size="small" value={String(value)} onChange={set} />;
  }
}

interface Props {
  controls: Control[];
  options: Options;
  onChange(change: Options): void;
}

export function ViewControls({ controls, options, onChange }: Props): ReactNode {
  if (controls.length === 0) return null;
  return (
    <div className="row view-controls">
      {controls.map((control) => {
        const { key, kind, label } = control;
        const set = (value: OptionValue): void => onChange({ [key]: value });
        return kind === 'toggle' ? (
          <Checkbox key={key} label={label} checked={Boolean(options[key])} onChange={set} />
        ) : (
          <Field key={key} label={label}>
            {inputOf(control, options[key], set)}
          </Field>
        );
      })}
    </div>
  );
}
