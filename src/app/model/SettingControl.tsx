import type { ReactNode } from 'react';
import { changeAt, valueAt } from '../../analysis/paths';
import type { Analysis } from '../../analysis/schema';
import type { Setting } from '../../analysis/setting';
import { Checkbox, Chip } from '../ui/Checkbox';
import { Field, FieldGroup } from '../ui/Field';
import { NumberInput } from '../ui/Input';
import { Select } from '../ui/Select';
import { ChangesControl } from './ChangesControl';
import type { ControlProps } from './control';
import { CellsControl, MatrixControl, RolesControl, VectorControl } from './GridControls';

/** Defaults that adapt to the data have more digits than anyone wants to read. */
const brief = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));

function NumberControl({ setting, own, current, set }: ControlProps<'number'>): ReactNode {
  const { label, help, min, max, whole, isOpen } = setting;
  return (
    <Field label={label} help={help}>
      <NumberInput
        {...{ min, max, whole, isOpen }}
        value={typeof own === 'number' ? own : undefined}
        placeholder={typeof current === 'number' ? brief(current) : undefined}
        onChange={set}
      />
    </Field>
  );
}

function ChoiceControl({
  setting: { label, help, options },
  current,
  set,
}: ControlProps<'choice'>): ReactNode {
  const chosen = options.findIndex(({ value }) => value === current);
  const listed = options.map((option, i) => ({ value: String(i), label: option.label }));
  // An analysis file may hold a value that the list does not offer.
  if (chosen < 0) listed.push({ value: '-1', label: current === undefined ? 'Default' : String(current) });
  return (
    <Field label={label} help={help}>
      <Select value={String(chosen)} options={listed} onChange={(i) => set(options[Number(i)].value)} />
    </Field>
  );
}

function ChoicesControl({
  setting: { label, help, options },
  current,
  set,
}: ControlProps<'choices'>): ReactNode {
  const chosen = (current ?? []) as string[];
  const toggle = (value: string, on: boolean): void => {
    const next = on ? [...chosen, value] : chosen.filter((other) => other !== value);
    set(next.length > 0 ? next : undefined);
  };
  return (
    <FieldGroup label={label} help={help} className="wide">
      <div className="row">
        {options.map(({ value, label }) => (
          <Chip
            key={value}
            label={label}
            checked={chosen.includes(value)}
            onChange={(on) => toggle(value, on)}
          />
        ))}
      </div>
    </FieldGroup>
  );
}

interface Props {
  setting: Setting;
  /** The user's own keys. */
  analysis: Analysis;
  /** With every default filled in. */
  completed: Analysis;
  onChange(change: Analysis): void;
}

export function SettingControl({ setting, analysis, completed, onChange }: Props): ReactNode {
  const own = valueAt(analysis, setting.path);
  // Under `auto`, an absent list would be chosen again.
  const nothing = (value: unknown): unknown => (analysis.auto && setting.kind === 'choices' ? [] : value);
  const props = {
    own,
    current: own === undefined ? valueAt(completed, setting.path) : own,
    set: (value: unknown) => onChange(changeAt(setting.path, value ?? nothing(value))),
  };
  switch (setting.kind) {
    case 'number':
      return <NumberControl setting={setting} {...props} />;
    case 'toggle':
      return (
        <Checkbox label={setting.label} help={setting.help} checked={!!props.current} onChange={props.set} />
      );
    case 'choice':
      return <ChoiceControl setting={setting} {...props} />;
    case 'changes':
      return <ChangesControl setting={setting} onChange={onChange} />;
    case 'choices':
      return <ChoicesControl setting={setting} {...props} />;
    case 'vector':
      return <VectorControl setting={setting} {...props} />;
    case 'matrix':
      return <MatrixControl setting={setting} {...props} />;
    case 'cells':
      return <CellsControl setting={setting} {...props} />;
    case 'roles':
      // The user may have given only some of the lists.
      return (
        <RolesControl
          setting={setting}
          {...props}
          current={{ ...(valueAt(completed, setting.path) as object), ...(own as object) }}
        />
      );
  }
}
