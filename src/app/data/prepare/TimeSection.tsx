import type { ReactNode } from 'react';
import type { Layout } from '../../../data/layouts/layout';
import { Field, FieldGroup } from '../../ui/Field';
import { NumberInput, TextInput } from '../../ui/Input';
import { Segmented } from '../../ui/Segmented';
import { Select } from '../../ui/Select';
import { asOptions, splitList, usePreparation } from './section';

const STEPS = [
  { value: 'inferred', label: 'As the times suggest' },
  { value: 'fixed', label: 'A fixed step' },
  { value: 'waves', label: 'Each time is the next wave' },
  { value: 'rows', label: "Each of a unit's rows is its next period" },
] as const;

const USUAL_RUN = 5;

export function TimeSection({ layout }: { layout: Layout }): ReactNode {
  const {
    prepare: { step, periods, align = 'calendar', cutAfter },
    set,
    understanding,
  } = usePreparation();
  const { calendar, states } = understanding?.coding ?? {};
  const settled = understanding?.inspection.analysis.prepare;
  const visits = periods ?? settled?.periods;
  const unit = !calendar || calendar.grain === 'number' ? '' : ` ${calendar.grain}`;
  const steps = STEPS.slice(0, { long: 4, units: 4, wide: 3, spells: 2 }[layout as string] ?? 0);
  return (
    <>
      {visits && (
        <Field label="Order of the visits" help="With commas between them.">
          <TextInput value={visits.join(', ')} onChange={(text) => set({ periods: splitList(text) })} />
        </Field>
      )}
      {steps.length > 0 && (
        <Field
          label="From one period to the next"
          help={
            calendar && !calendar.waves
              ? `The step is ${calendar.step}${unit}${unit && calendar.step !== 1 ? 's' : ''}.`
              : undefined
          }
        >
          <Select
            value={typeof step === 'number' ? 'fixed' : (step ?? 'inferred')}
            options={steps}
            onChange={(next) =>
              set({
                step: {
                  inferred: undefined,
                  fixed: calendar?.step ?? 1,
                  waves: 'waves' as const,
                  rows: 'rows' as const,
                }[next],
              })
            }
          />
        </Field>
      )}
      {typeof step === 'number' && (
        <Field label="Step">
          <NumberInput min={1e-6} value={step} onChange={(next) => set({ step: next })} />
        </Field>
      )}
      <FieldGroup label="Align the series on">
        <Segmented
          label="Align the series on"
          value={align}
          options={[
            { value: 'calendar', label: 'The calendar' },
            { value: 'start', label: 'Their own start' },
          ]}
          onChange={(next) => set({ align: next === 'start' ? next : undefined })}
        />
      </FieldGroup>
      {states && (
        <Field label="End a series after a long stay in">
          <Select
            value={String(cutAfter?.state ?? '')}
            options={[{ value: '', label: 'No state' }, ...asOptions(states)]}
            onChange={(state) =>
              set({ cutAfter: state ? { state, periods: cutAfter?.periods ?? USUAL_RUN } : undefined })
            }
          />
        </Field>
      )}
      {cutAfter && (
        <Field label="Periods in a row to keep">
          <NumberInput
            whole
            min={1}
            value={cutAfter.periods}
            onChange={(periods = USUAL_RUN) => set({ cutAfter: { ...cutAfter, periods } })}
          />
        </Field>
      )}
    </>
  );
}
