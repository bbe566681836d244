import { greatest, groups, sum } from 'd3-array';
import { RoleError } from '../analysis/errors';
import { worded, type Phrase } from '../text/phrase';
import { counted, quote } from '../text/wording';
import type { Dataset } from './dataset';
import { selectUnits } from './select-units';
import { selectAttribute } from './steps/attributes';

export function refuseIfNoneLeft(ids: string[], reasons: Map<number, Phrase>): void {
  if (reasons.size < ids.length) return;
  const [unit, reason] = greatest(
    groups(reasons, ([, own]) => worded(own)),
    ([, units]) => units.length,
  )![1][0];
  throw new RoleError(
    `No unit is left of ${counted(ids.length)}. For example, unit ${quote(ids[unit])} is left out: ${worded(reason)} Check the columns' roles and the preparation.`,
  );
}

function withUnitMean(weights: Float64Array): Float64Array {
  const mean = sum(weights) / weights.length;
  return Math.abs(mean - 1) < 1e-12 ? weights : weights.map((weight) => weight / mean);
}

/** The dataset without some units, given by index, each listed with its reason. */
export function dropUnits(dataset: Dataset, reasons: Map<number, Phrase>): Dataset {
  const scaled = (panel: Dataset['panel']): Dataset['panel'] => ({
    ...panel,
    weights: panel.weights && withUnitMean(panel.weights),
  });
  if (reasons.size === 0) return { ...dataset, panel: scaled(dataset.panel) };
  refuseIfNoneLeft(dataset.ids, reasons);
  const excluded = [...dataset.excluded];
  const kept = new Int32Array(dataset.ids.length - reasons.size);
  let next = 0;
  const renumbered = Int32Array.from(dataset.ids, (id, unit) => {
    if (reasons.has(unit)) return -excluded.push({ id, reason: reasons.get(unit)! });
    kept[next] = unit;
    return next++;
  });
  return {
    ...dataset,
    panel: scaled(selectUnits(dataset.panel, kept)),
    ids: Array.from(kept, (unit) => dataset.ids[unit]),
    excluded,
    unitOfRow: dataset.unitOfRow.map((unit) => (unit < 0 ? unit : renumbered[unit])),
    attributes: dataset.attributes.map((attribute) => selectAttribute(attribute, kept)),
  };
}
