import type { Transform } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import { counted, quote } from '../../text/wording';
import type { Standardisation } from '../dataset';
import { eachSlot, type Preparing } from './preparing';

interface Step extends Preparing {
  values: Float64Array;
  variable: string;
  step: number;
}

function moments(values: number[] | Float64Array): { mean: number; sd: number } {
  let size = 0;
  let mean = 0;
  let squares = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    const change = value - mean;
    mean += change / ++size;
    squares += change * (value - mean);
  }
  return { mean, sd: size > 1 ? Math.sqrt(squares / (size - 1)) : 0 };
}

/** The fit's scale where there is one, so that new cases are measured alike. */
function scaleOf(
  { fitted, coding, step, variable }: Step,
  learn: () => Pick<Standardisation, 'mean' | 'sd'>,
  period?: string,
): Standardisation {
  const known = fitted?.scales?.find(
    (scale) => scale.step === step && scale.variable === variable && scale.period === period,
  );
  const scale = known ?? { step, variable, ...(period !== undefined && { period }), ...learn() };
  (coding.scales ??= []).push(scale);
  return scale;
}

function noteUndefined({ reader, variable }: Step, lost: number, why: string): void {
  if (lost > 0) reader.note(`${counted(lost, 'value')} of ${quote(variable)} became missing: ${why}.`);
}

function log(step: Step): void {
  const { values } = step;
  noteUndefined(step, values.filter((value) => value <= 0).length, 'only a positive number has a logarithm');
  values.forEach((value, slot) => (values[slot] = value > 0 ? Math.log(value) : NaN));
}

function compareWithLast(step: Step, compare: (now: number, before: number) => number): void {
  const { values, frame } = step;
  let lost = 0;
  for (let unit = 0; unit < frame.ids.length; unit++)
    for (let slot = frame.offsets[unit + 1] - 1, first = frame.offsets[unit]; slot >= first; slot--) {
      const before = slot > first ? values[slot - 1] : NaN;
      const result = compare(values[slot], before);
      if (!Number.isFinite(result) && !Number.isNaN(values[slot] + before)) lost++;
      values[slot] = Number.isFinite(result) ? result : NaN;
    }
  noteUndefined(step, lost, 'growth needs a positive value before it');
}

function demean({ values, frame: { ids, offsets } }: Step): void {
  for (let unit = 0; unit < ids.length; unit++) {
    const own = values.subarray(offsets[unit], offsets[unit + 1]);
    const { mean } = moments(own);
    own.forEach((value, at) => (own[at] = value - mean));
  }
}

/** A ratio to the period's mean, but a difference for what is already a logarithm, a change or a deviation. */
function relative(step: Step): void {
  const { values, frame, reader, variable } = step;
  if (frame.times)
    throw new InputError(
      'The step "relative" needs periods that the units share. Set prepare.step to the length of one, or remove the step.',
    );
  const byPeriod = frame.periods.map((): number[] => []);
  eachSlot(frame, (slot, period) => Number.isNaN(values[slot]) || byPeriod[period].push(values[slot]));
  const means = byPeriod.map((own, period) =>
    own.length > 0 ? scaleOf(step, () => moments(own), frame.periods[period]).mean : NaN,
  );
  const isRatio = step.step === 0;
  const faulty = means.findIndex((mean) => mean <= 0);
  if (isRatio && faulty >= 0)
    throw new InputError(
      `The mean of ${quote(variable)} in period ${frame.periods[faulty]} is not positive, so a ratio to it has no meaning. Remove the step "relative".`,
      [
        {
          label: 'Remove the step',
          change: { prepare: { transform: reader.analysis.prepare?.transform?.slice(1) } },
        },
      ],
    );
  eachSlot(
    frame,
    (slot, period) => (values[slot] = isRatio ? values[slot] / means[period] : values[slot] - means[period]),
  );
}

function standardise(step: Step): void {
  const { values } = step;
  const { mean, sd } = scaleOf(step, () => moments(values));
  values.forEach((value, slot) => (values[slot] = (value - mean) / (sd || 1)));
}

const STEPS: Record<Transform, (step: Step) => void> = {
  log,
  difference: (step) => compareWithLast(step, (now, before) => now - before),
  growth: (step) => compareWithLast(step, (now, before) => (before > 0 ? 100 * (now / before - 1) : NaN)),
  demean,
  relative,
  standardise,
};

/** Applies `prepare.transform`, in place. */
export function transform(preparing: Preparing, variable: string, values: Float64Array): void {
  preparing.analysis.prepare?.transform?.forEach((name, step) => {
    if (preparing.frame.periods.length === 1 && ['difference', 'growth', 'demean'].includes(name))
      throw new InputError(
        `The step "${name}" needs one variable over several periods. Remove it from prepare.transform.`,
        [{ label: 'Remove the transformations', change: { prepare: { transform: undefined } } }],
      );
    STEPS[name]({ ...preparing, values, variable, step });
  });
}
