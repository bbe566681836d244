import type { ReactNode } from 'react';
import type { FileOptions } from '../../../analysis/data-options';
import type { Source } from '../../../data/table';
import { Checkbox } from '../../ui/Checkbox';
import { Field } from '../../ui/Field';
import { NumberInput } from '../../ui/Input';
import { Select } from '../../ui/Select';
import { usePreparation } from './section';

type Chosen = 'separator' | 'encoding' | 'decimal' | 'dates' | 'stateSeparator';

const DETECTED = 'detected';

const CHOICES: Record<Chosen, { label: string; names: Record<string, string> }> = {
  separator: {
    label: 'Separator',
    names: { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Blanks' },
  },
  encoding: {
    label: 'Encoding',
    names: {
      'utf-8': 'UTF-8',
      'utf-16le': 'UTF-16',
      'windows-1252': 'Western European',
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1253': 'Greek',
      'windows-1254': 'Turkish',
      macintosh: 'Mac Roman',
      shift_jis: 'Japanese',
      gb18030: 'Chinese',
      'euc-kr': 'Korean',
    },
  },
  decimal: { label: 'Numbers', names: { '.': '1,234.5', ',': '1.234,5' } },
  dates: { label: 'Dates', names: { 'day-first': '31/12/2024', 'month-first': '12/31/2024' } },
  stateSeparator: {
    label: 'Strings of states',
    names: { '-': 'A-A-B', ' ': 'A A B', ',': 'A,A,B', ';': 'A;A;B', '>': 'A>A>B', '': 'AAB' },
  },
};

export function FileSection({ source, hasStrings }: { source: Source; hasStrings: boolean }): ReactNode {
  const {
    analysis: { file = {} },
    change,
    replace,
  } = usePreparation();
  /** The columns are others after a change to where they begin and end. */
  const reread = (options: FileOptions): void => replace({ file: { ...file, ...options } });
  const choice = (key: Chosen, found?: string): ReactNode => {
    const { label, names } = CHOICES[key];
    const detected = file[key] === undefined && found ? `Detected: ${names[found] ?? found}` : 'Detected';
    const onChange = (value: string): void => {
      const options = { [key]: value === DETECTED ? undefined : value };
      if (key === 'separator') reread(options);
      else change({ file: options });
    };
    return (
      <Field label={label}>
        <Select
          value={file[key] ?? DETECTED}
          options={[
            { value: DETECTED, label: detected },
            ...Object.entries(names).map(([value, name]) => ({ value, label: name })),
          ]}
          onChange={onChange}
        />
      </Field>
    );
  };
  return (
    <>
      {source.format === 'text' && choice('separator', source.separator)}
      {source.encoding && choice('encoding', source.encoding)}
      {source.header !== undefined && (
        <Field label="Row of the header" help="0 where the columns have no names.">
          <NumberInput
            whole
            min={0}
            max={200}
            placeholder={String(source.header)}
            value={file.header}
            onChange={(header) => reread({ header })}
          />
        </Field>
      )}
      {choice('decimal')}
      {choice('dates')}
      {hasStrings && choice('stateSeparator')}
      <Checkbox
        label="Capitals matter"
        help="Keeps a and A apart as states and categories."
        checked={file.keepCase ?? false}
        onChange={(keepCase) => change({ file: { keepCase: keepCase || undefined } })}
      />
    </>
  );
}
