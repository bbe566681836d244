import type { ReactNode } from 'react';
import type { Filter } from '../../../analysis/data-options';
import type { ColumnPreview, Preview } from '../../../data/preview';
import { counted } from '../../../text/wording';
import { Button } from '../../ui/Button';
import { Chip } from '../../ui/Checkbox';
import { Field, FieldGroup } from '../../ui/Field';
import { NumberInput, TextInput } from '../../ui/Input';
import { Select } from '../../ui/Select';
import { asOptions, splitList, toggled, usePreparation } from './section';

const FEW_NUMBERS = 12;

interface ConditionProps {
  filter: Filter;
  column?: ColumnPreview;
  onChange(filter: Filter): void;
}

function Condition({ filter, column, onChange }: ConditionProps): ReactNode {
  const levels = column?.levels;
  const hasBounds = filter.min !== undefined || filter.max !== undefined;
  if (hasBounds || (column?.kind === 'number' && !filter.values && !(levels && levels.length <= FEW_NUMBERS)))
    return (
      <>
        <NumberInput
          size="small"
          aria-label={`Least ${filter.column}`}
          placeholder="from"
          value={filter.min}
          onChange={(min) => onChange({ ...filter, min })}
        />
        <NumberInput
          size="small"
          aria-label={`Greatest ${filter.column}`}
          placeholder="to"
          value={filter.max}
          onChange={(max) => onChange({ ...filter, max })}
        />
      </>
    );
  const values = filter.values?.map(String) ?? [];
  const setValues = (next: string[]): void =>
    onChange({ ...filter, values: next.length > 0 ? next : undefined });
  if (!levels)
    return (
      <TextInput
        size="small"
        aria-label={`Values of ${filter.column}`}
        placeholder="Values, with commas between them"
        value={values.join(', ')}
        onChange={(text) => setValues(splitList(text))}
      />
    );
  return levels.map((level) => (
    <Chip
      key={level}
      label={level}
      checked={values.includes(level)}
      onChange={(isOn) => setValues(toggled(values, level, isOn))}
    />
  ));
}

export function UnitsSection({ preview, hasLength }: { preview: Preview; hasLength: boolean }): ReactNode {
  const {
    prepare: { minLength, filter: filters = [] },
    set,
    understanding,
  } = usePreparation();
  const data = understanding?.inspection.data;
  const free = preview.columns
    .map(({ name }) => name)
    .filter((name) => !filters.some(({ column }) => column === name));
  return (
    <>
      {hasLength && (
        <Field label="Minimum length" help="The fewest periods in which a unit must be seen.">
          <NumberInput whole min={1} value={minLength} onChange={(next) => set({ minLength: next })} />
        </Field>
      )}
      {filters.map((filter, index) => (
        <FieldGroup key={filter.column} label={`Keep units whose ${filter.column} is`}>
          <div className="row">
            <Condition
              filter={filter}
              column={preview.columns.find(({ name }) => name === filter.column)}
              onChange={(next) => set({ filter: filters.with(index, next) })}
            />
            <Button
              variant="quiet"
              size="small"
              icon="close"
              aria-label={`Remove the filter on ${filter.column}`}
              onClick={() => set({ filter: filters.toSpliced(index, 1) })}
            />
          </div>
        </FieldGroup>
      ))}
      <Field
        label="Filter by a column"
        help={
          data && `${counted(data.units)} of ${counted(data.units + data.excluded.length, 'unit')} are kept.`
        }
      >
        <Select
          value=""
          options={[{ value: '', label: 'Choose a column…' }, ...asOptions(free)]}
          onChange={(column) => set({ filter: [...filters, { column }] })}
        />
      </Field>
    </>
  );
}
