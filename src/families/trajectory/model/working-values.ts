import type { CurvePanel } from '../../../data/panel';
import { exposuresOf, isCount, isScale, type OutcomeSpec } from '../outcomes';

/** The lowest and highest value of a scale stand for log odds of minus and plus this. */
const REACH_OF_A_SCALE = 2;

/** An outcome's values, roughly on the scale of its linear predictor. */
export function workingValues(
  panel: CurvePanel,
  spec: Pick<OutcomeSpec, 'index' | 'distribution' | 'values' | 'exposure'>,
): Float64Array {
  const { values } = panel.outcomes[spec.index];
  const exposures = exposuresOf(panel, spec);
  if (isCount(spec.distribution))
    return values.map((count, visit) => Math.log((count + 0.5) / (exposures?.[visit] ?? 1)));
  if (spec.distribution === 'log-normal') return values.map(Math.log);
  if (!isScale(spec.distribution)) return values;
  const half = (spec.values.length - 1) / 2;
  return values.map((value) =>
    Number.isNaN(value) ? NaN : REACH_OF_A_SCALE * (spec.values.indexOf(value) / half - 1),
  );
}
