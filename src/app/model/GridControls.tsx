import type { ReactNode } from 'react';
import { Button } from '../ui/Button';
import { DataTable } from '../ui/DataTable';
import { FieldGroup } from '../ui/Field';
import { NumberInput } from '../ui/Input';
import type { ControlProps } from './control';

interface GridProps {
  setting: { label: string; help: string };
  rows: string[];
  columns: string[];
  cell(row: number, column: number, name: string): ReactNode;
  /** Absent while the setting has its default. */
  onReset?(): void;
}

function Grid({ setting: { label, help }, rows, columns, cell, onReset }: GridProps): ReactNode {
  return (
    <FieldGroup label={label} help={help} className="wide grid-control">
      <DataTable
        label={label}
        columns={['', ...columns].map((header) => ({ header }))}
        rows={rows.map((row, r) => [
          row,
          ...columns.map((column, c) => cell(r, c, row ? `${row}, ${column}` : column)),
        ])}
      />
      {onReset && (
        <Button size="small" variant="quiet" aria-label={`Reset ${label}`} onClick={onReset}>
          Reset
        </Button>
      )}
    </FieldGroup>
  );
}

function numberCell(name: string, value: number | undefined, onChange: (value: number) => void): ReactNode {
  const shown = value === undefined ? value : Number(value.toPrecision(6));
  return (
    <NumberInput
      size="small"
      aria-label={name}
      value={shown}
      onChange={(next) => next !== undefined && onChange(next)}
    />
  );
}

export function VectorControl({ setting, own, current, set }: ControlProps<'vector'>): ReactNode {
  const values = setting.items.map(
    (_, i) => (Array.isArray(current) ? current[i] : current) as number | undefined,
  );
  return (
    <Grid
      setting={setting}
      rows={['']}
      columns={setting.items}
      // A list has no gaps, so the first number given fills it.
      cell={(_, c, name) =>
        numberCell(name, values[c], (value) => set(values.with(c, value).map((other) => other ?? value)))
      }
      onReset={own === undefined ? undefined : () => set(undefined)}
    />
  );
}

export function MatrixControl({ setting, own, current, set }: ControlProps<'matrix'>): ReactNode {
  const { rows, columns, initial } = setting;
  const fits = Array.isArray(current) && current.length === rows.length;
  const values = fits ? (current as number[][]) : initial;
  const change = (r: number, c: number, value: number): void => {
    const next = values.map((row) => [...row]);
    next[r][c] = value;
    set(next);
  };
  return (
    <Grid
      {...{ setting, rows, columns }}
      cell={(r, c, name) => numberCell(name, values[r][c], (value) => change(r, c, value))}
      onReset={own === undefined ? undefined : () => set(undefined)}
    />
  );
}

export function CellsControl({ setting, current, set }: ControlProps<'cells'>): ReactNode {
  const { rows, columns } = setting;
  const ticked = (current ?? []) as [string, string][];
  const cell = (r: number, c: number, name: string): ReactNode => {
    const others = ticked.filter(([row, column]) => row !== rows[r] || column !== columns[c]);
    const checked = others.length < ticked.length;
    const next = checked ? others : [...others, [rows[r], columns[c]]];
    return (
      <input
        type="checkbox"
        aria-label={name}
        checked={checked}
        onChange={() => set(next.length > 0 ? next : undefined)}
      />
    );
  };
  return <Grid {...{ setting, rows, columns, cell }} />;
}

export function RolesControl({ setting, own, current, set }: ControlProps<'roles'>): ReactNode {
  const { items, path } = setting;
  const lists = current as Record<string, string[] | undefined>;
  const roles = [{ value: '', label: 'Not used' }, ...setting.roles];
  const roleOf = (item: string): string =>
    setting.roles.find(({ value }) => lists[value]?.includes(item))?.value ?? '';
  const assign = (item: string, role: string): void => {
    const listOf = (value: string): string[] => [
      ...(lists[value] ?? []).filter((other) => other !== item),
      ...(value === role ? [item] : []),
    ];
    set(Object.fromEntries(setting.roles.map(({ value }) => [value, listOf(value)])));
  };
  return (
    <Grid
      setting={setting}
      rows={items.map(({ label }) => label)}
      columns={roles.map(({ label }) => label)}
      cell={(r, c, name) => (
        <input
          type="radio"
          name={`${path} ${r}`}
          aria-label={name}
          checked={roleOf(items[r].value) === roles[c].value}
          onChange={() => assign(items[r].value, roles[c].value)}
        />
      )}
      onReset={own === undefined ? undefined : () => set(undefined)}
    />
  );
}
