import { useState, type ReactNode } from 'react';
import type { Analysis } from '../../analysis/schema';
import { Field } from '../ui/Field';
import { Select } from '../ui/Select';
import type { ControlProps } from './control';

type Props = Pick<ControlProps<'changes'>, 'setting'> & { onChange(change: Analysis): void };

export function ChangesControl({ setting, onChange }: Props): ReactNode {
  const { label, help, options } = setting;
  // The worker says which option holds, and the click must show before it has answered.
  const [clicked, setClicked] = useState<{ setting: Props['setting']; option: number } | null>(null);
  const chosen = clicked?.setting === setting ? clicked.option : setting.chosen;
  const choose = (option: number): void => {
    if (option < 0) return;
    setClicked({ setting, option });
    onChange(options[option].change);
  };

  if (options.some((option) => option.help))
    return (
      <div role="radiogroup" aria-label={label} className="questions wide">
        {options.map((option, i) => (
          <label key={option.label} className="option family">
            <input type="radio" name={label} checked={i === chosen} onChange={() => choose(i)} />
            <strong>{option.label}</strong>
            <span className="help">{option.help}</span>
          </label>
        ))}
      </div>
    );
  const listed = options.map((option, i) => ({ value: String(i), label: option.label }));
  if (chosen < 0) listed.push({ value: '-1', label: 'As in the analysis file' });
  return (
    <Field label={label} help={help}>
      <Select value={String(chosen)} options={listed} onChange={(i) => choose(Number(i))} />
    </Field>
  );
}
