import type { CurvePanel } from '../../../data/panel';
import type { Points } from '../../../math/k-means';
import { dot } from '../../../math/linear-algebra';
import { addRow, leastSquares, triangle } from '../../../math/moments';
import { POWERS } from '../options';
import type { OutcomeSpec } from '../outcomes';
import { Basis } from './basis';
import { workingValues } from './working-values';

/** A unit's level, slope and bend are shrunk as if it had so many more visits on the common curve. */
const SHRINKAGE = [0.2, 0.7, 2];
/** The numbers of each outcome in a sketch, and which of them is the bend. */
export const SKETCH = { size: SHRINKAGE.length, bend: 2 };
/** Where units have levels of their own, those say little of the cluster. */
const WEIGHT_OF_OWN = 0.3;

/** Each unit's level, slope and bend, as deviations from the curve of all, in each outcome's standard deviations. */
export function sketchCurves(panel: CurvePanel, specs: OutcomeSpec[], model: Basis): Points {
  const { units, offsets, clock } = panel;
  const size = SHRINKAGE.length;
  const span = { from: clock.from, to: Math.max(clock.to, clock.from + Number.EPSILON) };
  const write = new Basis({ terms: { cluster: POWERS.slice(0, size) }, prior: { span } }).writerFor(panel);
  const weights = SHRINKAGE.map((_, order) => (order === 0 && model.random.length > 0 ? WEIGHT_OF_OWN : 1));
  const dimension = size * specs.length;
  const points = new Float64Array(units * dimension);
  const row = new Float64Array(size + 1);
  const prior = new Float64Array(triangle(size + 1));
  for (const [order, weight] of SHRINKAGE.entries()) prior[triangle(order) + order] = weight;
  const moments = prior.slice();
  for (const spec of specs) {
    const values = workingValues(panel, spec);
    /** Regresses what a curve leaves of some visits' values on time. */
    const regress = (from: number, to: number, curve: Float64Array): Float64Array => {
      moments.set(prior);
      for (let visit = from; visit < to; visit++) {
        if (Number.isNaN(values[visit])) continue;
        write(visit, row);
        row[size] = (values[visit] - spec.center) / spec.sd - dot(row, 0, curve, 0, size);
        addRow(row, 0, size + 1, 1, moments, 0);
      }
      return leastSquares(moments, size).coefficients;
    };
    const common = regress(0, values.length, new Float64Array(size));
    for (let unit = 0; unit < units; unit++) {
      const own = regress(offsets[unit], offsets[unit + 1], common);
      for (let j = 0; j < size; j++) points[unit * dimension + spec.index * size + j] = weights[j] * own[j];
    }
  }
  return { count: units, dimension, values: points };
}
