import type { ReactNode } from 'react';
import { TRANSFORMS, type Transform } from '../../../analysis/data-options';
import { Chip } from '../../ui/Checkbox';
import { toggled, usePreparation } from './section';

const STEPS: Record<Transform, { label: string; help: string; needsTime?: true }> = {
  log: { label: 'Log', help: 'the natural logarithm' },
  difference: { label: 'Difference', help: 'the change from the period before', needsTime: true },
  growth: { label: 'Growth rate', help: 'the change in per cent of the period before', needsTime: true },
  demean: { label: 'Demean by unit', help: "less the unit's own mean", needsTime: true },
  relative: { label: 'Relative to the period', help: "relative to the period's mean", needsTime: true },
  standardise: { label: 'Standardise', help: 'scaled to mean 0 and standard deviation 1' },
};

export function TransformSection({ hasTime }: { hasTime: boolean }): ReactNode {
  const {
    prepare: { transform = [] },
    set,
  } = usePreparation();
  return (
    <>
      <div className="row">
        {TRANSFORMS.filter((step) => hasTime || !STEPS[step].needsTime || transform.includes(step)).map(
          (step) => (
            <Chip
              key={step}
              {...STEPS[step]}
              checked={transform.includes(step)}
              onChange={(isOn) => set({ transform: toggled(transform, step, isOn) })}
            />
          ),
        )}
      </div>
      <p className="help">
        {transform.length > 0
          ? `The outcome is ${transform.map((step) => STEPS[step].help).join(', then ')}.`
          : 'The steps apply in the order that you choose them.'}
      </p>
    </>
  );
}
